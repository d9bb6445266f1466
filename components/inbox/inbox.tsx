"use client";

import { useQuery } from "@tanstack/react-query";
import { ChevronDown, ChevronUp } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { EventDialogs } from "@/components/events/event-dialogs";
import { eventQueries } from "@/components/events/queries";
import { IconButton } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { SplitView } from "@/components/ui/split-view";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { InboxFilters } from "./inbox-filters";
import { InboxHeader } from "./inbox-header";
import { InboxList } from "./inbox-list";
import { SelectionActions } from "./selection-actions";
import { useInboxEvents } from "./use-inbox-events";
import { useInboxUrl } from "./use-inbox-url";
import { useSteadyRows } from "./use-steady-rows";
import { useTriage } from "./use-triage";

const EventPanel = dynamic(async () => (await import("@/components/events/event-panel")).EventPanel, { ssr: false });

export function Inbox(): ReactNode {
  const url = useInboxUrl();
  const list = useInboxEvents(url);
  const rows = useSteadyRows(list);
  const triage = useTriage(rows.groups, url);
  const events = rows.groups.flatMap((group) => group.events);
  const waiting = useQuery(eventQueries.count({ acknowledged: false, ...url.filter })).data;
  const anyWaiting = Boolean(waiting?.count) && url.values.acknowledged !== "true";
  const close = (): void => url.setEvent(null);

  const panel = url.eventId && (
    <EventPanel
      eventId={url.eventId}
      preview={events.find(({ id }) => id === url.eventId)}
      onClose={close}
      actions={
        events.length > 0 && (
          <>
            <IconButton icon={ChevronUp} label="Previous event" onClick={() => triage.move(-1)} />
            <IconButton icon={ChevronDown} label="Next event" onClick={() => triage.move(1)} />
          </>
        )
      }
    />
  );

  return (
    <SplitView detail={panel} detailLabel="Event" onClose={close}>
      <InboxHeader url={url} anyWaiting={anyWaiting} onDialog={triage.setDialog} />
      <InboxFilters url={url} />
      <div
        aria-busy={list.stale}
        className={cn("flex-1 pb-6 transition-opacity", list.stale && "opacity-60 delay-200")}
      >
        <QueryState query={list} loading={<SkeletonRows rows={12} className="border-t gutter" />}>
          {() => <InboxList rows={rows} url={url} triage={triage} />}
        </QueryState>
      </div>
      <SelectionActions events={events} triage={triage} />
      <EventDialogs
        dialog={triage.dialog}
        onClose={() => triage.setDialog(undefined)}
        onAcknowledged={triage.selection.clear}
      />
    </SplitView>
  );
}

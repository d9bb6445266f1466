"use client";

import { ChevronDown, ChevronUp } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { EventDialogs } from "@/components/events/event-dialogs";
import { IconButton } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { SplitView } from "@/components/ui/split-view";
import { LoadMore, QueryState, SkeletonRows } from "@/components/ui/states";
import { InboxEmpty } from "./inbox-empty";
import { InboxFilters } from "./inbox-filters";
import { InboxHeader } from "./inbox-header";
import { InboxList } from "./inbox-list";
import { SelectionActions } from "./selection-actions";
import { useInboxEvents } from "./use-inbox-events";
import { useInboxUrl } from "./use-inbox-url";
import { useTriage } from "./use-triage";

const EventPanel = dynamic(async () => (await import("@/components/events/event-panel")).EventPanel, { ssr: false });

export function Inbox(): ReactNode {
  const url = useInboxUrl();
  const list = useInboxEvents(url);
  const triage = useTriage(list, url);
  const events = list.data ?? [];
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
      <InboxHeader url={url} anyWaiting={events.some((event) => !event.acknowledgedAt)} onDialog={triage.setDialog} />
      <InboxFilters url={url} />
      <div
        aria-busy={list.stale}
        className={cn("flex-1 pb-6 transition-opacity", list.stale && "opacity-60 delay-200")}
      >
        <QueryState query={list} loading={<SkeletonRows rows={12} className="border-t gutter" />}>
          {(shown) =>
            shown.length > 0 ? (
              <InboxList events={shown} grouped={list.grouped} url={url} triage={triage} />
            ) : (
              <InboxEmpty url={url} />
            )
          }
        </QueryState>
        <LoadMore query={list} />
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

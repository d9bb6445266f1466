"use client";

import { Check, ChevronRight, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { EventRow } from "@/components/events/event-row";
import { useCan } from "@/components/session/me";
import { IconButton } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { Checkbox } from "@/components/ui/input";
import { LoadMore, SkeletonRows } from "@/components/ui/states";
import type { Group } from "./use-inbox-events";
import type { InboxUrl } from "./use-inbox-url";
import type { Triage } from "./use-triage";

interface InboxGroupProps {
  group: Group;
  title: string;
  count?: string;
  action?: ReactNode;
  url: InboxUrl;
  triage: Triage;
}

export function InboxGroup({
  group: { events, list, fold },
  title,
  count,
  action,
  url,
  triage,
}: InboxGroupProps): ReactNode {
  const canAct = useCan("member");
  const { selection } = triage;
  const ids = events.map(({ id }) => id);
  const chosen = ids.filter(selection.has).length;
  const isOpen = fold?.open ?? true;
  const heading = (
    <>
      {title} {count && <span className="font-normal text-faint tabular-nums">{count}</span>}
    </>
  );

  return (
    <section aria-label={title} className="-mt-px">
      <div className="sticky top-12 z-10 flex h-9 items-center gap-3 border-y bg-subtle gutter lg:-top-px">
        {canAct && (
          <Checkbox
            aria-label={`Select all shown: ${title}`}
            disabled={ids.length === 0}
            className={cn(ids.length === 0 && "invisible")}
            checked={chosen > 0 && (chosen === ids.length || "mixed")}
            onCheckedChange={(checked) => selection.set(ids, checked)}
          />
        )}
        <h2 className="flex flex-1 items-center gap-2 text-xs font-medium whitespace-nowrap">
          {fold ? (
            <button
              type="button"
              aria-expanded={fold.open}
              onClick={fold.toggle}
              className="flex h-7 flex-1 items-center gap-2 rounded-sm"
            >
              {heading}
              <ChevronRight
                aria-hidden
                className={cn("-ml-1 size-3.5 text-muted transition-transform", fold.open && "rotate-90")}
              />
            </button>
          ) : (
            heading
          )}
        </h2>
        {canAct && action}
      </div>
      {isOpen && events.length === 0 && list?.isLoading && <SkeletonRows rows={3} className="gutter" />}
      <ul className="divide-y">
        {events.map((event) => (
          <EventRow
            key={event.id}
            event={event}
            open={event.id === url.eventId}
            selected={selection.has(event.id)}
            onOpen={() => url.setEvent(event.id)}
            onFocus={() => triage.setCursor(event.id)}
            className="sm:px-6"
            leading={
              canAct && (
                <Checkbox
                  aria-label={`Select: ${event.summary}`}
                  checked={selection.has(event.id)}
                  onClick={(click) => selection.toggle(event.id, click.shiftKey)}
                />
              )
            }
            trailing={
              canAct && (
                <IconButton
                  size="sm"
                  icon={event.acknowledgedAt ? Undo2 : Check}
                  label={event.acknowledgedAt ? "Mark unacknowledged" : "Acknowledge"}
                  onClick={() => (event.acknowledgedAt ? triage.unacknowledge : triage.acknowledge)([event.id])}
                  className="group-focus-within:opacity-100 group-hover:opacity-100 pointer-fine:opacity-0"
                />
              )
            }
          />
        ))}
      </ul>
      {isOpen && list && <LoadMore query={list} />}
    </section>
  );
}

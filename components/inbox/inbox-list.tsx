"use client";

import { useQuery } from "@tanstack/react-query";
import { Check, CheckCheck, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { EventRow } from "@/components/events/event-row";
import { countLabel, eventQueries } from "@/components/events/queries";
import { useCan } from "@/components/session/me";
import { IconButton } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/input";
import { EmptyState } from "@/components/ui/states";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { InboxUrl } from "./use-inbox-url";
import type { Triage } from "./use-triage";

interface ListProps {
  events: ApiEvent[];
  url: InboxUrl;
  triage: Triage;
}

function Group({ title, count, events, url, triage }: ListProps & { title: string; count?: string }): ReactNode {
  const canAct = useCan("member");
  const { selection } = triage;
  const ids = events.map(({ id }) => id);
  const chosen = ids.filter(selection.has).length;

  return (
    <section aria-label={title}>
      <div className="sticky top-12 z-10 flex h-8 items-center gap-3 border-y bg-subtle gutter lg:-top-px">
        {canAct && (
          <Checkbox
            aria-label={`Select all shown: ${title}`}
            checked={chosen > 0 && (chosen === ids.length || "mixed")}
            onCheckedChange={(checked) => selection.set(ids, checked)}
          />
        )}
        <h2 className="text-xs font-medium">
          {title} <span className="ml-1 font-normal text-faint tabular-nums">{count}</span>
        </h2>
      </div>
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
    </section>
  );
}

export function InboxList({ events, grouped, ...rest }: ListProps & { grouped: boolean }): ReactNode {
  const { filter, filtered } = rest.url;
  const { data } = useQuery(eventQueries.count(grouped ? { ...filter, acknowledged: false } : filter));
  const count = data && countLabel(data);
  if (!grouped)
    return <Group title={filtered ? "Matching events" : "Events"} count={count} events={events} {...rest} />;

  const waiting = events.filter((event) => !event.acknowledgedAt);
  const acknowledged = events.filter((event) => event.acknowledgedAt);
  return (
    <>
      {waiting.length > 0 ? (
        <Group title="Unacknowledged" count={count} events={waiting} {...rest} />
      ) : (
        <EmptyState icon={CheckCheck} title="All caught up" className="border-t py-10">
          {filtered ? "Everything that matches has been acknowledged." : "New events appear here as they happen."}
        </EmptyState>
      )}
      {acknowledged.length > 0 && <Group title="Acknowledged" events={acknowledged} {...rest} />}
    </>
  );
}

"use client";

import { useQuery } from "@tanstack/react-query";
import { ArrowRight, Link2, SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Badge, SeverityBadge } from "@/components/ui/badge";
import { IconButton } from "@/components/ui/button";
import { copyText } from "@/components/ui/copy";
import { statusOf } from "@/components/ui/errors";
import { JsonView } from "@/components/ui/json-view";
import { Section } from "@/components/ui/page";
import { ProviderMark } from "@/components/ui/provider-mark";
import { DetailPanel } from "@/components/ui/split-view";
import { EmptyState, QueryState, Skeleton } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { toastDone, toastError } from "@/components/ui/toast";
import type { ApiEvent } from "@/lib/core/events/schemas";
import { CATEGORY_LABELS } from "@/lib/shared/model/events";
import { EventActions } from "./event-actions";
import { EventArrival, EventFacts } from "./event-facts";
import { EventNotes } from "./event-notes";
import { EventProblems } from "./event-problems";
import { FoldedDeliveries } from "./folded-deliveries";
import { eventHref, OUTCOME_LABELS } from "./labels";
import { eventQueries } from "./queries";
import { isResolvedSince } from "./urgency";
import { useOptimisticEvent } from "./use-acknowledge";

function Headline({ event }: { event: ApiEvent }): ReactNode {
  return (
    <div className="flex flex-col gap-2">
      <p className="text-[1.0625rem] leading-6 font-semibold tracking-tight wrap-anywhere">{event.summary}</p>
      <div className="flex flex-wrap items-center gap-1.5 text-muted">
        {isResolvedSince(event) ? (
          <Badge tone="success">Resolved since</Badge>
        ) : (
          event.severity !== "info" && <SeverityBadge severity={event.severity} />
        )}
        <Badge>{CATEGORY_LABELS[event.category]}</Badge>
        {event.outcome !== "info" && <Badge>{OUTCOME_LABELS[event.outcome]}</Badge>}
        {event.source === "email" && <Badge>Unsigned email</Badge>}
        {event.source === "sync" && <Badge>Found by sync</Badge>}
        <RelativeTime value={event.occurredAt} className="ml-1 text-xs" />
      </div>
    </div>
  );
}

function copyLink(eventId: string): void {
  copyText(location.origin + eventHref(eventId)).then(
    () => toastDone("Link copied"),
    (error: unknown) => toastError(error, "Could not copy the link"),
  );
}

interface EventPanelProps {
  eventId: string;
  onClose: () => void;
  /** The list's copy of the event, shown while the rest loads. */
  preview?: ApiEvent;
  /** More buttons for the header. */
  actions?: ReactNode;
}

/** One event in full, as the `detail` of a `SplitView`. */
export function EventPanel({ eventId, onClose, preview, actions }: EventPanelProps): ReactNode {
  const query = useQuery(eventQueries.one(eventId));
  const optimistic = useOptimisticEvent();
  // The list is refreshed while this event's own cache entry rests, so its copy is never the older one.
  const known = preview ? { ...query.data, ...preview } : query.data;
  const event = known && optimistic(known);

  return (
    <DetailPanel
      title={event ? <ProviderMark provider={event.provider} withName /> : "Event"}
      scrollKey={eventId}
      onClose={onClose}
      actions={
        <>
          {actions}
          <IconButton icon={Link2} label="Copy link" onClick={() => copyLink(eventId)} />
        </>
      }
    >
      {statusOf(query.error) === 404 ? (
        <EmptyState icon={SearchX} title="Event not found">
          It may belong to another workspace, or the retention settings may have deleted it.
        </EmptyState>
      ) : (
        <QueryState query={{ data: event, error: query.error, refetch: query.refetch }}>
          {(shown) => (
            <>
              <div className="flex flex-col gap-4">
                <Headline event={shown} />
                {shown.link && !shown.link.startsWith("/problems/") && (
                  <Link href={shown.link} prefetch={false} className="flex w-fit items-center gap-1.5 link">
                    See the full list <ArrowRight aria-hidden className="size-3.5" />
                  </Link>
                )}
                <EventProblems event={shown} />
                <EventActions event={shown} />
                <EventNotes event={shown} />
              </div>
              <EventFacts event={shown} />
              <FoldedDeliveries eventId={eventId} />
              <Section level={3} title="How it arrived" className="border-t pt-5">
                <EventArrival event={shown} />
              </Section>
              <Section level={3} title="Payload" className="border-t pt-5">
                {query.data ? <JsonView value={query.data.payload} label="payload" /> : <Skeleton className="h-32" />}
              </Section>
            </>
          )}
        </QueryState>
      )}
    </DetailPanel>
  );
}

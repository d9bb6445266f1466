"use client";

import { MessageSquareText } from "lucide-react";
import type { ReactNode } from "react";
import { Countdown } from "@/components/problems/countdown";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { ListRow, RowLink } from "@/components/ui/list-row";
import { ProviderMark } from "@/components/ui/provider-mark";
import { RelativeTime } from "@/components/ui/time";
import type { ApiEvent } from "@/lib/core/events/schemas";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { EventIcon, EventSummary } from "./event-summary";
import { eventHref } from "./labels";
import { isResolvedSince } from "./urgency";

export type ListedEvent = Pick<
  ApiEvent,
  "id" | "provider" | "category" | "outcome" | "severity" | "summary" | "domains" | "occurredAt"
> &
  Partial<Pick<ApiEvent, "acknowledgedAt" | "notes" | "customer" | "problems">>;

interface EventRowProps {
  event: ListedEvent;
  /** Opens it beside the list. Left out, the row leads to the inbox. */
  onOpen?: () => void;
  onFocus?: () => void;
  /** Its panel is showing. */
  open?: boolean;
  selected?: boolean;
  leading?: ReactNode;
  trailing?: ReactNode;
  className?: string;
}

/** How the event's most urgent problem stands now. */
function ProblemState({ event }: { event: ListedEvent }): ReactNode {
  if (isResolvedSince(event)) return <Badge tone="success">Resolved</Badge>;
  const [problem] = event.problems ?? [];
  if (!problem || problem.state === "closed" || event.severity === "info") return null;
  if (problem.state !== "open") return <Badge>{problem.state === "snoozed" ? "Snoozed" : "Dismissed"}</Badge>;
  return (
    problem.dueAt && (
      <span className="flex @xl:@max-3xl:hidden">
        <Countdown problem={problem} />
      </span>
    )
  );
}

/** A list item: one line where there is room, and two where there is not. */
export function EventRow({
  event,
  onOpen,
  onFocus,
  open,
  selected,
  leading,
  trailing,
  className,
}: EventRowProps): ReactNode {
  return (
    <ListRow open={open} selected={selected} onFocus={onFocus} className={className}>
      <div className="flex items-start gap-3 py-2.5 *:shrink-0">
        {leading && <div className="z-1 flex h-5 items-center">{leading}</div>}
        <EventIcon event={event} className="mt-0.5" />
        <div className="flex min-w-0 grow basis-0 flex-col gap-x-4 gap-y-0.5 @xl:flex-row @xl:items-center">
          <RowLink
            rowId={event.id}
            href={eventHref(event.id)}
            open={open}
            onOpen={onOpen}
            className={cn(event.acknowledgedAt && "text-muted")}
          >
            <span className="line-clamp-2 @xl:line-clamp-1">
              <EventSummary event={event} />
            </span>
            {event.acknowledgedAt && <span className="sr-only">(acknowledged)</span>}
          </RowLink>
          <div className="flex items-center gap-2 text-xs text-faint @xl:gap-3">
            {Boolean(event.notes?.length) && (
              <MessageSquareText role="img" aria-label="Has a note" className="size-3.5 @max-xl:order-2" />
            )}
            <ProblemState event={event} />
            <span className="truncate text-muted @max-xl:order-1 @max-xl:empty:hidden @xl:@max-3xl:hidden @3xl:w-32">
              {event.customer}
            </span>
            <ProviderMark provider={event.provider} className="relative" />
            <span aria-hidden className="-ml-1.5 hidden w-28 truncate @5xl:block">
              {SENDER_NAMES[event.provider]}
            </span>
            <RelativeTime value={event.occurredAt} className="relative tabular-nums @xl:w-18 @xl:text-right" />
          </div>
        </div>
        {trailing && <div className="relative -mr-1.5 flex h-5 items-center">{trailing}</div>}
      </div>
    </ListRow>
  );
}

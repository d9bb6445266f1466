"use client";

import { ArrowRight, ArrowRightLeft } from "lucide-react";
import type { ReactNode } from "react";
import { EventIcon } from "@/components/events/event-summary";
import { SOURCE_LABELS } from "@/components/events/labels";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { ProviderMark } from "@/components/ui/provider-mark";
import { RelativeTime } from "@/components/ui/time";
import { formatInstant } from "@/components/ui/time-format";
import { formatDay } from "@/lib/shared/text/format-day";
import type { Change } from "@/lib/core/domains/changes";
import type { TimelineItem } from "@/lib/core/domains/schemas";
import { CATEGORY_LABELS } from "@/lib/shared/model/events";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { EventLink, useOpenEvent } from "./event-link";
import { FIELD_LABELS, onOff } from "./wording";

interface RowProps {
  icon: ReactNode;
  at: string;
  /** For a list with no heading for each day. */
  relative?: boolean;
  className?: string;
  children: ReactNode;
}

/** One place on the timeline's rail. */
export function TimelineRow({ icon, at, relative, className, children }: RowProps): ReactNode {
  return (
    <li className={cn("relative -mx-2 flex gap-3 rounded-lg px-2 pt-2", className)}>
      <div className="flex flex-col items-center gap-2 pt-0.5">
        {icon}
        <span aria-hidden className="w-px flex-1 bg-line-strong" />
      </div>
      <div className="flex min-w-0 flex-1 flex-col items-start gap-1 pb-2 wrap-anywhere">{children}</div>
      <span className="relative shrink-0 self-start text-xs leading-5 text-faint tabular-nums">
        {relative ? (
          <RelativeTime value={at} />
        ) : (
          <time dateTime={at} title={formatInstant(at)}>
            {new Date(at).toLocaleTimeString("en-GB", { timeStyle: "short" })}
          </time>
        )}
      </span>
    </li>
  );
}

function written(value: Change["after"]): ReactNode {
  if (Array.isArray(value))
    return value.map((line) => (
      <span key={line} className="block">
        {line}
      </span>
    ));
  return typeof value === "boolean" ? onOff(value) : formatDay(value);
}

function Changes({ changes }: { changes: Change[] }): ReactNode {
  return (
    <dl className="mt-0.5 grid max-w-full gap-x-4 gap-y-1 rounded-md border bg-subtle px-2.5 py-1.5 text-xs leading-4.5 sm:grid-cols-[auto_1fr]">
      {changes.map(({ field, before, after }) => (
        <div key={field} className="contents">
          <dt className="text-muted">{FIELD_LABELS[field]}</dt>
          <dd className="flex flex-wrap items-center gap-x-2">
            {before !== null && (
              <>
                <del className="text-faint decoration-current/50">{written(before)}</del>
                <ArrowRight role="img" aria-label="changed to" className="size-3 text-faint" />
              </>
            )}
            <ins className="font-medium no-underline">{written(after)}</ins>
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function TimelineEvent({ event }: { event: Extract<TimelineItem, { kind: "event" }> }): ReactNode {
  const [openId] = useOpenEvent();
  const { move, purged } = event;
  const headline = move ? `Moved ${move.direction} ${move.connectionName}` : event.summary;
  return (
    <TimelineRow
      at={event.occurredAt}
      icon={move ? <ArrowRightLeft aria-hidden className="text-accent-text" /> : <EventIcon event={event} />}
      className={openId === event.id ? "bg-accent-soft" : purged ? undefined : "hover:bg-subtle"}
    >
      {purged ? (
        <span className="font-medium">{headline}</span>
      ) : (
        <EventLink
          id={event.id}
          aria-current={openId === event.id || undefined}
          className="font-medium outline-none after:absolute after:inset-0 after:rounded-lg after:outline-accent-text focus-visible:after:outline-2"
        >
          {headline}
        </EventLink>
      )}
      <div className="flex flex-wrap items-center gap-x-1.5 gap-y-1 text-xs text-faint">
        <ProviderMark provider={event.provider} />
        {event.connectionName ?? SENDER_NAMES[event.provider]} ·{" "}
        {move ? "Between your connections" : CATEGORY_LABELS[event.category]}
        {purged && " · Details no longer kept"}
        {["sync", "import", "registry"].includes(event.source) && <Badge>{SOURCE_LABELS[event.source]}</Badge>}
      </div>
      {event.changes.length > 0 && <Changes changes={event.changes} />}
    </TimelineRow>
  );
}

"use client";

import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { CalendarDate, RelativeTime } from "@/components/ui/time";
import { localDay } from "@/components/ui/time-format";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { formatDay } from "@/lib/shared/text/format-day";

interface Props {
  problem: ApiProblem;
  className?: string;
}

export function Deadline({ problem: { dueAt, dueOn, dueIsEstimate } }: Props): ReactNode {
  if (dueOn) return <CalendarDate value={dueOn} />;
  return dueAt && dueIsEstimate ? `About ${formatDay(localDay(dueAt))}` : <RelativeTime value={dueAt} exact />;
}

export function Advice({ problem: { consequence, action }, className }: Props): ReactNode {
  return (
    <dl className={cn("grid gap-x-8 gap-y-2 @xl:grid-cols-2", className)}>
      {Object.entries({ "If nobody acts": consequence, "What to do": action }).map(([label, text]) => (
        <div key={label}>
          <dt className="text-xs leading-5 text-faint">{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Who snoozed or dismissed it, and why. */
export function Handled({ problem: { state, snoozedUntil, handledAt, handledBy, note }, className }: Props): ReactNode {
  if (!handledAt || state === "closed") return null;
  return (
    <div role="status" className={cn("rounded-md border bg-subtle px-3 py-2 wrap-anywhere", className)}>
      <p className="text-muted">
        {snoozedUntil ? "Snoozed" : "Dismissed"} by <span className="font-medium text-fg">{handledBy}</span>
        {" · "}
        <RelativeTime value={handledAt} />
        {snoozedUntil && (
          <>
            {state === "snoozed" ? " · reopens on " : " · reopened on "}
            <RelativeTime value={snoozedUntil} exact />
          </>
        )}
      </p>
      {note && <p className="whitespace-pre-wrap">{note}</p>}
    </div>
  );
}

"use client";

import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { EventLink } from "@/components/domains/event-link";
import { SeverityIcon } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { DomainName } from "@/components/ui/domain-name";
import { ProviderMark } from "@/components/ui/provider-mark";
import { CalendarDate, RelativeTime } from "@/components/ui/time";
import { localDay } from "@/components/ui/time-format";
import { formatDay } from "@/lib/shared/text/format-day";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { Countdown } from "./countdown";

function Advice({ problem: { consequence, action, dueAt, dueOn, dueIsEstimate } }: { problem: ApiProblem }): ReactNode {
  const when = dueOn ? (
    <CalendarDate value={dueOn} />
  ) : dueAt && dueIsEstimate ? (
    `about ${formatDay(localDay(dueAt))}`
  ) : (
    <RelativeTime value={dueAt} exact />
  );
  return (
    <dl className="mt-2 grid gap-x-8 gap-y-2 @xl:grid-cols-2">
      <div>
        <dt className="text-xs leading-5 text-faint">If nobody acts{dueAt && <> by {when}</>}</dt>
        <dd>{consequence}</dd>
      </div>
      <div>
        <dt className="text-xs leading-5 text-faint">What to do</dt>
        <dd>{action}</dd>
      </div>
    </dl>
  );
}

function Handled({ problem: { state, snoozedUntil, handledAt, handledBy, note } }: { problem: ApiProblem }): ReactNode {
  if (!handledAt) return null;
  return (
    <div className="mt-2.5 rounded-md border bg-subtle px-3 py-2">
      <p className="text-muted">
        {snoozedUntil ? "Snoozed" : "Dismissed"} by <span className="font-medium text-fg">{handledBy}</span>
        {" · "}
        <RelativeTime value={handledAt} />
        {state === "snoozed" && (
          <>
            {" · reopens on "}
            <RelativeTime value={snoozedUntil} exact />
          </>
        )}
      </p>
      {note && <p className="whitespace-pre-wrap">{note}</p>}
    </div>
  );
}

interface ProblemItemProps {
  problem: ApiProblem;
  withDomain: boolean;
  selected?: boolean;
  leading?: ReactNode;
  actions?: ReactNode;
}

export function ProblemItem({ problem, withDomain, selected, leading, actions }: ProblemItemProps): ReactNode {
  const closed = problem.state === "closed";
  return (
    <li className={cn("flex gap-3 px-4 pt-3.5 pb-2.5", selected && "bg-accent-soft")}>
      {leading && <div className="flex h-5 items-center">{leading}</div>}
      {closed ? (
        <CircleCheck aria-hidden className="mt-0.5 text-success" />
      ) : (
        <SeverityIcon severity={problem.severity} className="mt-0.5" />
      )}
      <div className="@container min-w-0 flex-1 wrap-anywhere">
        <div className="flex items-start justify-between gap-3">
          <p className="flex flex-wrap gap-x-2">
            <span className="font-semibold">{problem.title}</span>{" "}
            {withDomain && <DomainName name={problem.domain} link className="text-accent-text" />}
          </p>
          {!closed && <Countdown problem={problem} />}
        </div>
        {problem.detail && <p className="text-muted">{problem.detail}</p>}
        {!closed && <Advice problem={problem} />}
        <Handled problem={problem} />
        <div className="mt-1.5 flex min-h-7 flex-wrap items-center gap-x-3 text-xs text-faint">
          <ProviderMark provider={problem.provider} withName />
          <span>
            Opened <RelativeTime value={problem.openedAt} />
          </span>
          {closed && (
            <span>
              Resolved <RelativeTime value={problem.closedAt} />
            </span>
          )}
          <EventLink id={problem.eventId} className="link leading-6">
            View event
          </EventLink>
          {actions && <div className="-mr-2.5 ml-auto flex">{actions}</div>}
        </div>
      </div>
    </li>
  );
}

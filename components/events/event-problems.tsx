import { ChevronRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Countdown } from "@/components/problems/countdown";
import { problemHref } from "@/components/problems/links";
import { Badge } from "@/components/ui/badge";
import { DomainName } from "@/components/ui/domain-name";
import { RelativeTime } from "@/components/ui/time";
import { localDay } from "@/components/ui/time-format";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { formatDay } from "@/lib/shared/text/format-day";

function State({ problem }: { problem: ApiProblem }): ReactNode {
  const { state, snoozedUntil } = problem;
  if (state === "open") return <Countdown problem={problem} />;
  if (state === "closed") return <Badge tone="success">Resolved</Badge>;
  return (
    <Badge>
      {state === "snoozed" && snoozedUntil ? `Snoozed until ${formatDay(localDay(snoozedUntil))}` : "Dismissed"}
    </Badge>
  );
}

function Advice({ problem }: { problem: ApiProblem }): ReactNode {
  const { state, closedAt, resolution, consequence, action, dueOn, dueAt, dueIsEstimate } = problem;
  if (state === "closed")
    return (
      <p className="text-muted">
        {resolution ?? "It is no longer a problem"} · <RelativeTime value={closedAt} />
      </p>
    );
  const day = dueOn ?? (dueAt && localDay(dueAt));
  return (
    <>
      <p className="text-muted">
        {consequence}
        {day && ` The deadline is ${dueIsEstimate ? "about " : ""}${formatDay(day)}.`}
      </p>
      <p>{action}</p>
    </>
  );
}

/** The problems that an event belongs to, as they are now. Of several, only the most urgent gives its advice. */
export function EventProblems({ event: { problems, domains } }: { event: ApiEvent }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <ul aria-label="Its problems" className="divide-y overflow-clip rounded-lg border">
      {problems.map((problem, index) => (
        <li key={problem.id} className="relative flex flex-col gap-1 px-3 py-2.5 wrap-anywhere hover:bg-subtle">
          <div className="flex items-center gap-2">
            <Link
              href={problemHref(problem.id)}
              prefetch={false}
              className="mr-auto min-w-0 font-medium outline-none after:absolute after:inset-0 after:rounded-lg after:-outline-offset-2 after:outline-accent-text focus-visible:after:outline-2"
            >
              <span className="font-normal text-muted">
                {domains.length === 1 ? "Problem" : <DomainName name={problem.domain} />}:
              </span>{" "}
              {problem.title}
            </Link>
            <State problem={problem} />
            <ChevronRight aria-hidden className="-mr-1 size-3.5 text-faint" />
          </div>
          {index === 0 && <Advice problem={problem} />}
        </li>
      ))}
    </ul>
  );
}

"use client";

import { CornerDownRight, UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { useCan, useMe } from "@/components/session/me";
import { cn } from "@/components/ui/cn";
import { DomainName, unicodeName } from "@/components/ui/domain-name";
import { Checkbox } from "@/components/ui/input";
import { ListRow, RowLink } from "@/components/ui/list-row";
import { RelativeTime } from "@/components/ui/time";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { Countdown } from "./countdown";
import { problemHref } from "./links";
import { ProblemIcon } from "./problem-icon";
import type { ProblemsUrl } from "./use-problems-url";
import type { Queue } from "./use-queue";

interface RowsProps {
  problems: ApiProblem[];
  url: ProblemsUrl;
  queue: Queue;
}

interface RowProps extends Omit<RowsProps, "problems"> {
  problem: ApiProblem;
  /** The row above is about the same domain. */
  continues: boolean;
  selectable: boolean;
}

function Row({ problem, continues, selectable, url, queue: { selection, setCursor } }: RowProps): ReactNode {
  const { id, title, domain, customer, assigneeName, state } = problem;
  const mine = useMe().user.id === problem.assigneeId;
  const open = id === url.problemId;
  const gist = { open: problem.detail, snoozed: problem.note, dismissed: problem.note, closed: problem.resolution }[
    state
  ];
  return (
    <ListRow
      open={open}
      selected={selection.has(id)}
      onFocus={() => setCursor(id)}
      className={cn("sm:px-6", !continues && "not-first:border-t")}
    >
      <div className="flex items-start gap-3 py-2.5">
        {selectable && (
          <Checkbox
            aria-label={`Select: ${title}, ${unicodeName(domain)}`}
            checked={selection.has(id)}
            onClick={(click) => selection.toggle(id, click.shiftKey)}
            className="z-1 mt-0.5"
          />
        )}
        {continues && <CornerDownRight aria-hidden className="mt-0.5 text-faint" />}
        <ProblemIcon problem={problem} className="mt-0.5" />
        <div className="grid min-w-0 flex-1 grid-cols-[minmax(0,1fr)_auto] items-start gap-x-3 gap-y-0.5">
          <RowLink rowId={id} href={problemHref(id)} open={open} onOpen={() => url.setProblem(id)}>
            <span className="mr-1 font-medium @max-md:block">{title}</span>{" "}
            <DomainName name={domain} className={cn(continues && "sr-only")} />
          </RowLink>
          <span className="relative flex justify-self-end text-xs leading-5 text-faint">
            {state === "closed" ? <RelativeTime value={problem.closedAt} /> : <Countdown problem={problem} />}
          </span>
          <p className={cn("truncate text-xs text-muted", !assigneeName && "col-span-2")}>
            {[!continues && customer, gist].filter(Boolean).join(" · ")}
          </p>
          {assigneeName && (
            <p className="flex max-w-24 items-center gap-1 justify-self-end text-xs text-muted @md:max-w-40">
              <UserRound role="img" aria-label="Assigned to" className="size-3" />
              <span className="truncate">{mine ? "You" : assigneeName}</span>
            </p>
          )}
        </div>
      </div>
    </ListRow>
  );
}

export function ProblemRows({ problems, url, queue }: RowsProps): ReactNode {
  const resolved = problems[0]?.state === "closed";
  const selectable = useCan("member") && !resolved;
  return (
    <>
      <div className="sticky top-12 z-10 flex h-8 items-center gap-3 border-y bg-subtle gutter lg:-top-px">
        {selectable && (
          <Checkbox
            aria-label="Select all shown"
            checked={queue.selection.all}
            onCheckedChange={queue.selection.toggleAll}
          />
        )}
        <p className="text-xs font-medium">{resolved ? "Last resolved first" : "Critical first, then by deadline"}</p>
      </div>
      <ul aria-label="Problems" className="border-b">
        {problems.map((problem, index) => (
          <Row
            key={problem.id}
            problem={problem}
            continues={problems[index - 1]?.domain === problem.domain}
            selectable={selectable}
            url={url}
            queue={queue}
          />
        ))}
      </ul>
    </>
  );
}

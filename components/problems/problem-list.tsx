"use client";

import Link from "next/link";
import { useRef, type ReactNode } from "react";
import { ProviderMark } from "@/components/ui/provider-mark";
import { RelativeTime } from "@/components/ui/time";
import { useRowFocus } from "@/components/ui/use-row-focus";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { byGravity } from "@/lib/shared/model/problems";
import { Countdown } from "./countdown";
import { problemHref } from "./links";
import { ProblemActions } from "./problem-actions";
import { Advice, Handled } from "./problem-advice";
import { ProblemIcon } from "./problem-icon";
import { type Start, useProblemActions } from "./use-problem-actions";

function Item({ problem, start }: { problem: ApiProblem; start: Start }): ReactNode {
  return (
    <li className="flex gap-3 px-4 pt-3.5 pb-2.5">
      <ProblemIcon problem={problem} className="mt-0.5" />
      <div className="@container min-w-0 flex-1 wrap-anywhere">
        <div className="flex items-start justify-between gap-3">
          <Link href={problemHref(problem.id)} prefetch={false} className="link font-semibold">
            {problem.title}
          </Link>
          <Countdown problem={problem} />
        </div>
        {problem.detail && <p className="text-muted">{problem.detail}</p>}
        <Advice problem={problem} className="mt-2" />
        <Handled problem={problem} className="mt-2.5" />
        <div className="mt-1.5 flex min-h-7 flex-wrap items-center gap-x-3 text-xs text-faint">
          <ProviderMark provider={problem.provider} withName />
          <span>
            Opened <RelativeTime value={problem.openedAt} />
          </span>
          {problem.assigneeName && <span>Assigned to {problem.assigneeName}</span>}
          <div className="-mr-2.5 ml-auto flex flex-wrap">
            <ProblemActions problems={[problem]} start={start} size="sm" variant="ghost" />
          </div>
        </div>
      </div>
    </li>
  );
}

/** The unresolved problems of one domain, for its page. */
export function ProblemList({ problems }: { problems: ApiProblem[] }): ReactNode {
  const { start, dialog } = useProblemActions();
  const list = useRef<HTMLUListElement>(null);
  const keepPlace = useRowFocus(list, problems.map(({ id, state }) => id + state).join(), dialog !== null);
  return (
    <>
      <ul ref={list} aria-label="Problems" className="divide-y overflow-clip rounded-lg border">
        {problems.toSorted(byGravity).map((problem, index) => (
          <Item
            key={problem.id}
            problem={problem}
            start={(verb, chosen) => {
              keepPlace(index);
              start(verb, chosen);
            }}
          />
        ))}
      </ul>
      {dialog}
    </>
  );
}

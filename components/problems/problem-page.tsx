"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { unicodeName } from "@/components/ui/domain-name";
import { Page, PageHeader } from "@/components/ui/page";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { useListHref } from "@/components/ui/use-list-href";
import { ProblemActions } from "./problem-actions";
import { ProblemBadges, ProblemDetail } from "./problem-detail";
import { problemQueries } from "./queries";
import { useProblemActions } from "./use-problem-actions";

export function ProblemPage({ id }: { id: string }): ReactNode {
  const query = useQuery(problemQueries.one(id));
  const problem = query.data;
  const { start, keysFor, dialog } = useProblemActions();
  useHotkeys(keysFor(problem ? [problem] : []));
  const title = problem && (
    <>
      <span>
        {problem.title}: {unicodeName(problem.domain)}
      </span>
      <span className="flex gap-1.5 tracking-normal">
        <ProblemBadges problem={problem} />
      </span>
    </>
  );
  return (
    <Page className="@container">
      <PageHeader
        back={{ href: useListHref("/problems"), label: "Problems" }}
        title={title ?? "Problem"}
        description={problem?.detail && <span className="wrap-anywhere">{problem.detail}</span>}
        actions={problem && <ProblemActions problems={[problem]} start={start} />}
      />
      <ProblemDetail query={query} problem={problem} start={start} />
      {dialog}
    </Page>
  );
}

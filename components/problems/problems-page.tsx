"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { ChevronDown, ChevronUp, Maximize2, SearchX } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { DomainName } from "@/components/ui/domain-name";
import { SelectionBar } from "@/components/ui/selection-bar";
import { DetailPanel, SplitView } from "@/components/ui/split-view";
import { EmptyState, LoadMore, QueryState, SkeletonRows } from "@/components/ui/states";
import { useRememberList } from "@/components/ui/use-list-href";
import { EmailOffer } from "./email-offer";
import { problemHref } from "./links";
import { ProblemActions } from "./problem-actions";
import { ProblemDetail } from "./problem-detail";
import { ProblemFilters } from "./problem-filters";
import { ProblemRows } from "./problem-rows";
import { ProblemsHeader } from "./problems-header";
import { problemQueries } from "./queries";
import { type ProblemsUrl, useProblemsUrl } from "./use-problems-url";
import { useQueue } from "./use-queue";
import { VIEWS } from "./views";

function Empty({ url }: { url: ProblemsUrl }): ReactNode {
  const { icon, empty, hint } = VIEWS[url.view];
  return url.filtered ? (
    <EmptyState
      icon={SearchX}
      title="No problems match"
      action={<Button onClick={url.clearFilters}>Clear filters</Button>}
      className="border-t"
    />
  ) : (
    <EmptyState icon={icon} title={empty} className="border-t">
      {hint}
    </EmptyState>
  );
}

export function ProblemsPage(): ReactNode {
  useRememberList();
  const router = useRouter();
  const url = useProblemsUrl();
  const { problemId } = url;
  const list = useInfiniteQuery(problemQueries.list({ state: url.state, ...url.filter, group: "domain" }));
  // A domain that moved between two requests can be on both pages.
  const problems = [...new Map(list.data?.pages.flatMap(({ data }) => data).map((one) => [one.id, one])).values()];
  const detail = useQuery({ ...problemQueries.one(problemId ?? ""), enabled: problemId !== null });
  // The list is refreshed while a closed panel's cache entry rests, so its copy is never the older one.
  const shown = problems.find(({ id }) => id === problemId) ?? detail.data;
  const queue = useQueue(problems, shown, list, url);
  const { selection } = queue;
  const close = (): void => url.setProblem(null);

  const panel = problemId && (
    <DetailPanel
      title={shown ? <DomainName name={shown.domain} link /> : "Problem"}
      scrollKey={problemId}
      onClose={close}
      actions={
        <>
          <IconButton icon={ChevronUp} label="Previous problem" onClick={() => queue.move(-1)} />
          <IconButton icon={ChevronDown} label="Next problem" onClick={() => queue.move(1)} />
          <IconButton icon={Maximize2} label="Open as a page" onClick={() => router.push(problemHref(problemId))} />
        </>
      }
    >
      <ProblemDetail query={detail} problem={shown} start={queue.start} inPanel />
    </DetailPanel>
  );

  return (
    <SplitView detail={panel} detailLabel="Problem" onClose={close}>
      <ProblemsHeader url={url} />
      <ProblemFilters url={url} />
      {url.view === "mine" && <EmailOffer className="mx-4 mb-2.5 sm:mx-6" />}
      <div
        aria-busy={list.isPlaceholderData}
        className={cn("flex-1 pb-6 transition-opacity", list.isPlaceholderData && "opacity-60 delay-200")}
      >
        <QueryState query={list} loading={<SkeletonRows rows={12} className="border-t gutter" />}>
          {() =>
            problems.length > 0 ? <ProblemRows problems={problems} url={url} queue={queue} /> : <Empty url={url} />
          }
        </QueryState>
        <LoadMore query={list} />
      </div>
      {selection.ids.length > 0 && (
        <SelectionBar label={`${selection.ids.length.toLocaleString("en")} selected`} onClear={selection.clear}>
          <ProblemActions problems={problems.filter(({ id }) => selection.has(id))} start={queue.start} size="sm" />
        </SelectionBar>
      )}
      {queue.dialog}
    </SplitView>
  );
}

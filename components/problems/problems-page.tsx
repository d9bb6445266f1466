"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { AlarmClock, CircleCheck, CircleOff, SearchX, ShieldCheck, type LucideIcon } from "lucide-react";
import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { ConnectionFilter } from "@/components/domains/connection-filter";
import { WithEventPanel } from "@/components/domains/event-link";
import { SEVERITY_LOOKS } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { unicodeName } from "@/components/ui/domain-name";
import { FilterBar, FilterChip, FilterSelect } from "@/components/ui/filter-bar";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, LoadMore, QueryState } from "@/components/ui/states";
import { Segmented } from "@/components/ui/tabs";
import { useRememberList } from "@/components/ui/use-list-href";
import { ADVICE, PROBLEM_KINDS, PROBLEM_STATES, type ProblemState } from "@/lib/shared/model/problems";
import { ProblemList } from "./problem-list";
import { problemQueries } from "./queries";

const SEVERITIES = ["critical", "warning"] as const;
const PARAMS = {
  state: parseAsStringLiteral(PROBLEM_STATES).withDefault("open"),
  severity: parseAsStringLiteral(SEVERITIES),
  kind: parseAsStringLiteral(PROBLEM_KINDS),
  connectionId: parseAsString,
  domain: parseAsString,
};

const VIEWS: Record<ProblemState, { label: string; icon: LucideIcon; empty: string; hint: string }> = {
  open: {
    label: "Open",
    icon: ShieldCheck,
    empty: "No open problems",
    hint: "A failed renewal, a transfer out or a verification deadline appears here when its event arrives.",
  },
  snoozed: {
    label: "Snoozed",
    icon: AlarmClock,
    empty: "Nothing is snoozed",
    hint: "Snooze a problem while you wait for someone, and it reopens when the snooze ends.",
  },
  dismissed: {
    label: "Dismissed",
    icon: CircleOff,
    empty: "Nothing is dismissed",
    hint: "Dismiss a problem that you expected, such as a transfer that the owner asked for.",
  },
  closed: {
    label: "Resolved",
    icon: CircleCheck,
    empty: "Nothing is resolved yet",
    hint: "Herald resolves a problem when it learns that the cause is fixed, such as by a renewal.",
  },
};

function Empty({ state, onClear }: { state: ProblemState; onClear?: () => void }): ReactNode {
  const { label, icon, empty, hint } = VIEWS[state];
  return onClear ? (
    <EmptyState
      icon={SearchX}
      title={`No ${label.toLowerCase()} problems match`}
      action={<Button onClick={onClear}>Clear filters</Button>}
    />
  ) : (
    <EmptyState icon={icon} title={empty}>
      {hint}
    </EmptyState>
  );
}

export function ProblemsPage(): ReactNode {
  useRememberList();
  const [{ state, ...filter }, setUrl] = useQueryStates(PARAMS);
  const list = useInfiniteQuery(problemQueries.list({ state, ...filter }));
  const counts = useQuery(problemQueries.counts(filter)).data;
  const problems = list.data?.pages.flatMap(({ data }) => data) ?? [];
  const clear = Object.values(filter).some(Boolean)
    ? () => void setUrl({ severity: null, kind: null, connectionId: null, domain: null })
    : undefined;

  return (
    <WithEventPanel>
      <Page>
        <PageHeader
          title="Problems"
          description="What needs attention, the most urgent first. Herald resolves a problem once its cause is fixed."
        />
        <div className="flex flex-wrap justify-between gap-2">
          <Segmented
            label="State"
            value={state}
            onValueChange={(next) => void setUrl({ state: next })}
            options={PROBLEM_STATES.map((value) => ({
              value,
              label: VIEWS[value].label,
              count: value === "closed" ? undefined : counts?.[value],
            }))}
          />
          <FilterBar onClear={clear}>
            <FilterSelect
              label="Severity"
              value={filter.severity}
              options={SEVERITIES.map((value) => ({ value, label: SEVERITY_LOOKS[value].label }))}
              onValueChange={(severity) => void setUrl({ severity })}
            />
            <FilterSelect
              label="Kind"
              value={filter.kind}
              options={PROBLEM_KINDS.map((value) => ({ value, label: ADVICE[value].title }))}
              onValueChange={(kind) => void setUrl({ kind })}
            />
            <ConnectionFilter
              value={filter.connectionId}
              onValueChange={(connectionId) => void setUrl({ connectionId })}
            />
            {filter.domain && (
              <FilterChip
                label="Domain"
                value={unicodeName(filter.domain)}
                onRemove={() => void setUrl({ domain: null })}
              />
            )}
          </FilterBar>
        </div>
        <div
          aria-busy={list.isPlaceholderData}
          className={cn("flex flex-col gap-3 transition-opacity", list.isPlaceholderData && "opacity-60 delay-200")}
        >
          <QueryState query={list}>
            {() =>
              problems.length > 0 ? (
                <ProblemList key={state} problems={problems} />
              ) : (
                <Empty state={state} onClear={clear} />
              )
            }
          </QueryState>
          <LoadMore query={list} />
        </div>
      </Page>
    </WithEventPanel>
  );
}

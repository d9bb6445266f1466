"use client";

import { useQuery } from "@tanstack/react-query";
import { useRef, type ReactNode } from "react";
import { ConnectionFilter } from "@/components/domains/connection-filter";
import { LabelFilter } from "@/components/domains/label-filter";
import { useMe } from "@/components/session/me";
import { SEVERITY_LOOKS } from "@/components/ui/badge";
import { unicodeName } from "@/components/ui/domain-name";
import { FilterBar, FilterChip, FilterSelect } from "@/components/ui/filter-bar";
import { SearchInput } from "@/components/ui/search-input";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { ADVICE, PROBLEM_KINDS } from "@/lib/shared/model/problems";
import { problemQueries } from "./queries";
import type { ProblemsUrl } from "./use-problems-url";

const SEVERITIES = ["critical", "warning"] as const;

export function ProblemFilters({ url }: { url: ProblemsUrl }): ReactNode {
  const { filter, setFilters } = url;
  const { user } = useMe();
  const people = useQuery(problemQueries.assignees()).data ?? [];
  const search = useRef<HTMLInputElement>(null);
  useHotkeys({ "/": () => search.current?.select() });
  const assignees = people.map(({ id, name }) =>
    id === user.id ? { value: "me", label: "You" } : { value: id, label: name },
  );
  // Beside the panel, a second line of filters would push the rows down.
  const roomy = url.problemId === null;

  return (
    <FilterBar foldOnPhone onClear={url.filtered ? url.clearFilters : undefined} className="gutter py-2.5">
      <SearchInput
        ref={search}
        label="Search problems"
        value={filter.q ?? ""}
        onValueChange={(q) => setFilters({ q: q || null })}
        className="w-auto grow basis-44 sm:max-w-72"
      />
      <FilterSelect
        label="Severity"
        value={filter.severity}
        options={SEVERITIES.map((value) => ({ value, label: SEVERITY_LOOKS[value].label }))}
        onValueChange={(severity) => setFilters({ severity })}
      />
      <FilterSelect
        label="Kind"
        value={filter.kind}
        options={PROBLEM_KINDS.map((value) => ({ value, label: ADVICE[value].title }))}
        onValueChange={(kind) => setFilters({ kind })}
      />
      {url.view !== "mine" && (
        <FilterSelect
          label="Assignee"
          value={filter.assigneeId}
          options={[{ value: "none", label: "Nobody" }, ...assignees]}
          onValueChange={(assigneeId) => setFilters({ assigneeId })}
        />
      )}
      <LabelFilter kind="customer" value={filter.customer} onValueChange={(customer) => setFilters({ customer })} />
      {(roomy || filter.tag) && (
        <LabelFilter kind="tag" value={filter.tag} onValueChange={(tag) => setFilters({ tag })} />
      )}
      {(roomy || filter.connectionId) && (
        <ConnectionFilter value={filter.connectionId} onValueChange={(connectionId) => setFilters({ connectionId })} />
      )}
      {filter.domain && (
        <FilterChip label="Domain" value={unicodeName(filter.domain)} onRemove={() => setFilters({ domain: null })} />
      )}
    </FilterBar>
  );
}

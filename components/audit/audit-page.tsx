"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { Download, Lock, ScrollText, SearchX } from "lucide-react";
import { parseAsString, useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { ExportItems } from "@/components/portfolio/export-items";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { DateRangeFilter, FilterBar, FilterChip, FilterSelect } from "@/components/ui/filter-bar";
import { SearchInput } from "@/components/ui/search-input";
import type { Option } from "@/components/ui/input";
import { Menu } from "@/components/ui/menu";
import { Page, PageHeader } from "@/components/ui/page";
import { EmptyState, LoadMore, QueryState } from "@/components/ui/states";
import { dayBoundary } from "@/components/ui/time-format";
import { urlOf } from "@/lib/api/client";
import { AuditTable } from "./audit-table";
import { auditQueries } from "./queries";

const HEADING = { title: "Audit log", description: "Who signed in, and who changed, replayed or exported what." };
const PARAMS = {
  q: parseAsString,
  action: parseAsString,
  actorId: parseAsString,
  targetId: parseAsString,
  from: parseAsString,
  to: parseAsString,
};

/** `api_key.created` as "API key: created". */
function inWords(action: string): string {
  const words = action.replace(".", ": ").replace("two_step", "two-step").replaceAll("_", " ");
  return words.replace(/\b(api|url)\b|^./g, (letters) => letters.toUpperCase());
}

/** Each action, after one choice for all of its kind where there are several. */
function actionOptions(actions: string[]): Option[] {
  const kindOf = (action: string): string => action.slice(0, action.indexOf("."));
  return [...new Set(actions.map(kindOf))].flatMap((kind) => {
    const own = actions.filter((action) => kindOf(action) === kind).map((value) => ({ value, label: inWords(value) }));
    return own.length > 1 ? [{ value: kind, label: `${inWords(kind)}: all` }, ...own] : own;
  });
}

function AuditLog(): ReactNode {
  const [url, setUrl] = useQueryStates(PARAMS);
  const filter = { ...url, from: dayBoundary(url.from, "start"), to: dayBoundary(url.to, "end") };
  const list = useInfiniteQuery(auditQueries.list(filter));
  const { data: choices } = useQuery(auditQueries.choices());
  const entries = list.data?.pages.flatMap(({ data }) => data) ?? [];
  const clear = Object.values(url).some(Boolean) ? () => void setUrl(null) : undefined;
  const showHistory = (targetId: string): void => {
    clear?.();
    void setUrl({ targetId }, { history: "push" });
  };

  return (
    <>
      <PageHeader
        {...HEADING}
        actions={
          entries.length > 0 && (
            <Menu trigger={<Button icon={Download}>Export</Button>}>
              <ExportItems hrefOf={(form) => urlOf("GET /api/v1/audit/export", { query: { ...filter, ...form } })} />
            </Menu>
          )
        }
      />
      <FilterBar onClear={clear}>
        <SearchInput label="Search the log" value={url.q ?? ""} onValueChange={(q) => void setUrl({ q: q || null })} />
        <FilterSelect
          label="Action"
          value={url.action}
          options={actionOptions(choices?.actions ?? [])}
          onValueChange={(action) => void setUrl({ action })}
        />
        <FilterSelect
          label="Who"
          anyLabel="Anyone"
          value={url.actorId}
          options={choices?.actors.map(({ id, name }) => ({ value: id, label: name })) ?? []}
          onValueChange={(actorId) => void setUrl({ actorId })}
        />
        <DateRangeFilter value={url} onValueChange={({ from, to }) => void setUrl({ from, to })} />
        {url.targetId && (
          <FilterChip label="About" value={url.targetId} onRemove={() => void setUrl({ targetId: null })} />
        )}
      </FilterBar>
      <QueryState query={list}>
        {() => {
          if (entries.length > 0) return <AuditTable entries={entries} onTarget={showHistory} />;
          return clear ? (
            <EmptyState
              icon={SearchX}
              title="No entries match"
              action={<Button onClick={clear}>Clear filters</Button>}
            />
          ) : (
            <EmptyState icon={ScrollText} title="Nothing is recorded yet">
              Sign-ins and changes appear here as they happen.
            </EmptyState>
          );
        }}
      </QueryState>
      <LoadMore query={list} />
    </>
  );
}

export function AuditPage(): ReactNode {
  return (
    <Page>
      {useCan("admin") ? (
        <AuditLog />
      ) : (
        <>
          <PageHeader {...HEADING} />
          <EmptyState icon={Lock} title="Only admins can see the audit log" />
        </>
      )}
    </Page>
  );
}

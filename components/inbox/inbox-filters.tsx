"use client";

import { useQuery } from "@tanstack/react-query";
import { ListFilter } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import { LabelFilter } from "@/components/domains/label-filter";
import { FROM_PROVIDER, OUTCOME_LABELS, SOURCE_LABELS } from "@/components/events/labels";
import { Button } from "@/components/ui/button";
import { unicodeName } from "@/components/ui/domain-name";
import { DateRangeFilter, FilterBar, FilterChip, FilterSelect } from "@/components/ui/filter-bar";
import { SearchInput } from "@/components/ui/search-input";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { api } from "@/lib/api/client";
import { CATEGORY_LABELS } from "@/lib/shared/model/events";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import type { FilterName, InboxUrl } from "./use-inbox-url";

const SEVERITY_CHOICES = {
  critical: "Critical",
  "warning,critical": "Warning or critical",
  warning: "Warning",
  info: "Info",
};
const STATUS_CHOICES = { false: "Unacknowledged", true: "Acknowledged" };

export function InboxFilters({ url }: { url: InboxUrl }): ReactNode {
  const { values, setFilters } = url;
  const [expanded, setExpanded] = useState(false);
  const search = useRef<HTMLInputElement>(null);
  useHotkeys({ "/": () => search.current?.select() });
  const { data: connections } = useQuery({
    queryKey: ["connections", "names"],
    queryFn: ({ signal }) => api("GET /api/v1/connections", { signal }),
    enabled: expanded || values.connectionId !== null,
  });

  /** A filter in use always shows. The common ones show where there is room, and the rest on request. */
  function place(inUse: unknown, common: boolean, control: ReactNode): ReactNode {
    if (!inUse && !expanded && !common) return null;
    return <div className={inUse || expanded ? "contents" : "hidden @3xl:contents"}>{control}</div>;
  }

  function select(
    name: FilterName,
    label: string,
    choices: Record<string, string>,
    common: boolean = false,
  ): ReactNode {
    const options = Object.entries(choices).map(([value, text]) => ({ value, label: text }));
    return place(
      values[name],
      common,
      <FilterSelect
        label={label}
        value={values[name]}
        options={options}
        onValueChange={(value) => setFilters({ [name]: value })}
      />,
    );
  }

  function chip(name: FilterName, label: string, text: string | null = values[name]): ReactNode {
    return text && <FilterChip label={label} value={text} onRemove={() => setFilters({ [name]: null })} />;
  }

  return (
    <FilterBar onClear={url.filtered ? url.clearFilters : undefined} className="@container gutter py-2.5">
      <SearchInput
        ref={search}
        label="Search events"
        value={values.q ?? ""}
        onValueChange={(q) => setFilters({ q: q || null })}
        className="w-auto grow basis-44 sm:max-w-72"
      />
      {select("severity", "Severity", SEVERITY_CHOICES, true)}
      {select("provider", "Provider", SENDER_NAMES, true)}
      {place(
        values.customer,
        true,
        <LabelFilter kind="customer" value={values.customer} onValueChange={(customer) => setFilters({ customer })} />,
      )}
      {place(
        values.tag,
        false,
        <LabelFilter kind="tag" value={values.tag} onValueChange={(tag) => setFilters({ tag })} />,
      )}
      {select("category", "Category", CATEGORY_LABELS)}
      {place(
        values.from ?? values.to,
        true,
        <DateRangeFilter value={{ from: values.from, to: values.to }} onValueChange={setFilters} />,
      )}
      {select("acknowledged", "Status", STATUS_CHOICES)}
      {select(
        "connectionId",
        "Connection",
        Object.fromEntries(connections?.data.map(({ id, name }) => [id, name]) ?? []),
      )}
      {select("outcome", "Outcome", OUTCOME_LABELS)}
      {select("source", "Arrived by", { [FROM_PROVIDER]: "Anything sent by a provider", ...SOURCE_LABELS })}
      {chip("domain", "Domain", values.domain && unicodeName(values.domain))}
      {chip("type", "Type")}
      {chip("inbox", "In the inbox")}
      <Button variant="ghost" icon={ListFilter} aria-expanded={expanded} onClick={() => setExpanded(!expanded)}>
        Filters
      </Button>
    </FilterBar>
  );
}

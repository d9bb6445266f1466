"use client";

import { useRef, useState, type ReactNode } from "react";
import { FilterBar, FilterChip, FilterSelect } from "@/components/ui/filter-bar";
import { SearchInput } from "@/components/ui/search-input";
import type { Option } from "@/components/ui/input";
import { localDay } from "@/components/ui/time-format";
import { formatDay } from "@/lib/shared/text/format-day";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { DOMAIN_STATUSES } from "@/lib/shared/model/domains";
import { SENDER_NAMES, type SenderId } from "@/lib/shared/model/providers";
import { DAY } from "@/lib/shared/text/dates";
import { ConnectionFilter } from "./connection-filter";
import { LabelFilter } from "./label-filter";
import { STANDING_LABELS } from "./standing";
import { STATUS_LOOKS } from "./status";
import type { DomainsUrl, FilterValues } from "./use-domains-url";

type Due = Pick<FilterValues, "dueFrom" | "dueTo" | "dated">;
const ANY_TIME: Due = { dueFrom: null, dueTo: null, dated: null };

function duePresets(today: string): Record<string, Due> {
  const inDays = (days: number): string => new Date(Date.parse(today) + days * DAY).toISOString().slice(0, 10);
  const within = (days: number): Due => ({ ...ANY_TIME, dueFrom: today, dueTo: inDays(days) });
  return {
    Past: { ...ANY_TIME, dueTo: inDays(-1) },
    "Within 7 days": within(7),
    "Within 30 days": within(30),
    "Within 90 days": within(90),
    "Not known": { ...ANY_TIME, dated: "false" },
  };
}

function DueFilter({ url: { values, set } }: { url: DomainsUrl }): ReactNode {
  const [presets] = useState(() => duePresets(localDay(new Date())));
  const { dueFrom, dueTo, dated } = values;
  const preset = Object.entries(presets).find(
    ([, due]) => due.dueFrom === dueFrom && due.dueTo === dueTo && due.dated === dated,
  );
  const range = [dueFrom && `from ${formatDay(dueFrom)}`, dueTo && `to ${formatDay(dueTo)}`].filter(Boolean).join(" ");
  return (
    <FilterSelect
      label="Deadline"
      value={preset?.[0] ?? (range || (dated && "Known"))}
      options={Object.keys(presets).map((name) => ({ value: name, label: name }))}
      onValueChange={(name) => set(presets[name ?? ""] ?? ANY_TIME)}
    />
  );
}

function toOptions(labels: Record<string, string>): Option[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

export function DomainFilters({ url }: { url: DomainsUrl }): ReactNode {
  const { values, set } = url;
  const search = useRef<HTMLInputElement>(null);
  useHotkeys({ "/": () => search.current?.focus() });

  function select(name: keyof FilterValues, label: string, options: Option[]): ReactNode {
    if (options.length === 0 && !values[name]) return null;
    return (
      <FilterSelect
        label={label}
        value={values[name]}
        options={options}
        onValueChange={(value) => set({ [name]: value })}
      />
    );
  }

  return (
    <FilterBar foldOnPhone onClear={url.clear}>
      <SearchInput
        ref={search}
        label="Search domains"
        value={values.q ?? ""}
        onValueChange={(q) => set({ q: q || null })}
        className="w-auto max-sm:grow max-sm:basis-44"
      />
      {select(
        "status",
        "Status",
        DOMAIN_STATUSES.map((value) => ({ value, label: STATUS_LOOKS[value].label })),
      )}
      {select("problem", "Problem", toOptions({ any: "Open", critical: "Critical" }))}
      {select("standing", "Standing", toOptions(STANDING_LABELS))}
      <DueFilter url={url} />
      <ConnectionFilter value={values.connectionId} onValueChange={(connectionId) => set({ connectionId })} />
      {select("autoRenew", "Auto-renew", toOptions({ true: "On", false: "Off" }))}
      <LabelFilter kind="customer" value={values.customer} onValueChange={(customer) => set({ customer })} />
      <LabelFilter kind="tag" value={values.tag} onValueChange={(tag) => set({ tag })} />
      {select("muted", "Muted", toOptions({ true: "Yes", false: "No" }))}
      {values.provider && (
        <FilterChip
          label="Provider"
          value={SENDER_NAMES[values.provider as SenderId] ?? values.provider}
          onRemove={() => set({ provider: null })}
        />
      )}
    </FilterBar>
  );
}

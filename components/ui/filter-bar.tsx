"use client";

import { CalendarDays, ChevronDown, ListFilter, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "./button";
import { cn } from "./cn";
import { Field } from "./field";
import { Input, type Option } from "./input";
import { Popover } from "./popover";
import { localDay } from "./time-format";
import { formatDay } from "@/lib/shared/text/format-day";

const CHIP =
  "relative inline-flex h-8 max-w-full shrink-0 items-center gap-1.5 rounded-md border px-2.5 whitespace-nowrap";

export function filterChipClass(active: boolean): string {
  return cn(
    CHIP,
    active
      ? "border-accent-text/30 bg-accent-soft text-accent-text"
      : "border-line-strong text-muted hover:bg-hover max-sm:group-data-folded/filters:hidden",
  );
}

export function FilterBar({
  onClear,
  foldOnPhone = false,
  className,
  children,
}: {
  onClear?: () => void;
  /** For a long row: a phone shows the filters that are in use, and a button for the rest. */
  foldOnPhone?: boolean;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const [folded, setFolded] = useState(foldOnPhone);
  return (
    <div
      role="search"
      data-folded={folded || undefined}
      className={cn("group/filters flex flex-wrap items-center gap-2", className)}
    >
      {children}
      {foldOnPhone && (
        <Button
          variant="ghost"
          icon={ListFilter}
          aria-expanded={!folded}
          onClick={() => setFolded(!folded)}
          className="sm:hidden"
        >
          Filters
        </Button>
      )}
      {onClear && (
        <Button variant="ghost" icon={X} onClick={onClear}>
          Clear
        </Button>
      )}
    </div>
  );
}

interface FilterSelectProps<Value extends string> {
  label: string;
  value: Value | null | undefined;
  onValueChange: (value: Value | null) => void;
  options: readonly Option<Value>[];
  anyLabel?: string;
}

export function FilterSelect<Value extends string>({
  label,
  value,
  onValueChange,
  options,
  anyLabel = "Any",
}: FilterSelectProps<Value>): ReactNode {
  const chosen = options.find((option) => option.value === value);
  return (
    <span className={cn(filterChipClass(Boolean(value)), "outline-accent-text has-focus-visible:outline-2")}>
      <span aria-hidden className="truncate">
        {label}
        {value && <span className="font-medium">: {chosen?.label ?? value}</span>}
      </span>
      <ChevronDown aria-hidden className="-mr-0.5 size-3.5" />
      <select
        aria-label={label}
        value={value ?? ""}
        onChange={(event) =>
          onValueChange(options.find((option) => option.value === event.target.value)?.value ?? null)
        }
        className="absolute inset-0 size-full bg-raised text-[1rem] text-fg opacity-0 sm:text-sm"
      >
        <option value="">{anyLabel}</option>
        {value && !chosen && <option value={value}>{value}</option>}
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </span>
  );
}

/** A filter that came with a link and has no control of its own. Pressing it removes it. */
export function FilterChip({
  label,
  value,
  onRemove,
}: {
  label: string;
  value: string;
  onRemove: () => void;
}): ReactNode {
  return (
    <button
      type="button"
      onClick={onRemove}
      aria-label={`Remove filter ${label}: ${value}`}
      className={filterChipClass(true)}
    >
      <span className="truncate">
        {label}: <span className="font-medium">{value}</span>
      </span>
      <X aria-hidden className="-mr-0.5 size-3.5" />
    </button>
  );
}

/** Calendar dates, both included. */
export interface DayRange {
  from: string | null;
  to: string | null;
}

const PRESETS = { Today: 0, "7 days": 6, "30 days": 29 };

/** A link can give an exact time, as that of a digest does. */
function dayOf(end: string | null): string | null {
  return end?.includes("T") && !Number.isNaN(Date.parse(end)) ? localDay(end) : end;
}

function describe(range: DayRange): string | undefined {
  const [from, to] = [dayOf(range.from), dayOf(range.to)];
  if (from && to) return from === to ? formatDay(from) : `${formatDay(from)} – ${formatDay(to)}`;
  if (from) return `from ${formatDay(from)}`;
  return to ? `until ${formatDay(to)}` : undefined;
}

function daysAgo(days: number): string {
  const date = new Date();
  date.setDate(date.getDate() - days);
  return localDay(date);
}

export function DateRangeFilter({
  label = "Date",
  value,
  onValueChange,
}: {
  label?: string;
  value: DayRange;
  onValueChange: (value: DayRange) => void;
}): ReactNode {
  const [open, setOpen] = useState(false);
  const text = describe(value);

  function choose(range: DayRange): void {
    onValueChange(range);
    setOpen(false);
  }

  return (
    <Popover
      label={label}
      open={open}
      onOpenChange={setOpen}
      className="flex w-80 flex-col gap-3"
      trigger={
        <button type="button" className={filterChipClass(Boolean(text))}>
          <CalendarDays aria-hidden className="size-3.5" />
          <span className="truncate">
            {label}
            {text && <span className="font-medium">: {text}</span>}
          </span>
        </button>
      }
    >
      <div className="flex justify-between gap-1">
        {Object.entries(PRESETS).map(([name, days]) => (
          <Button key={name} size="sm" onClick={() => choose({ from: daysAgo(days), to: null })}>
            {name}
          </Button>
        ))}
        <Button size="sm" variant="ghost" onClick={() => choose({ from: null, to: null })}>
          Any time
        </Button>
      </div>
      <div className="grid grid-cols-2 gap-2">
        {(["from", "to"] as const).map((end) => (
          <Field key={end} label={end === "from" ? "From" : "To"}>
            <Input
              type="date"
              max="9999-12-31"
              value={value[end]?.slice(0, 10) ?? ""}
              onChange={(event) => onValueChange({ ...value, [end]: event.target.value || null })}
            />
          </Field>
        ))}
      </div>
    </Popover>
  );
}

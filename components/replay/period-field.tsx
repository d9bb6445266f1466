"use client";

import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Input, Select } from "@/components/ui/input";
import { localDay } from "@/components/ui/time-format";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";

const SPANS = { hour: HOUR, day: DAY, week: 7 * DAY, month: 30 * DAY };
const LABELS = {
  hour: "The last hour",
  day: "The last 24 hours",
  week: "The last 7 days",
  month: "The last 30 days",
  all: "All time",
  custom: "Choose a time…",
};
const OPTIONS = Object.entries(LABELS).map(([value, label]) => ({ value, label }));

/** Its ends are as a `datetime-local` input holds them, and empty where open. */
export interface Period {
  preset: keyof typeof LABELS;
  from: string;
  to: string;
}

export function periodOf(preset: Period["preset"]): Period {
  if (preset === "all") return { preset, from: "", to: "" };
  const start = fromNow(-SPANS[preset === "custom" ? "day" : preset]);
  return { preset, from: `${localDay(start)}T${start.toTimeString().slice(0, 5)}`, to: "" };
}

/** Its ends for the API. The last minute counts in full. */
export function boundsOf({ from, to }: Period): { from?: string; to?: string } {
  const instant = (time: string): string | undefined => new Date(time).toJSON() ?? undefined;
  return { from: from ? instant(from) : undefined, to: to ? instant(`${to}:59.999`) : undefined };
}

/** A half-typed time reads as empty, which must not be taken for "all time". */
export function problemsOf({ preset, from, to }: Period): { from?: string; to?: string } | undefined {
  if (preset === "custom" && !from) return { from: "Enter a date and a time." };
  return to && to < from ? { to: "Must not be before the start." } : undefined;
}

interface PeriodFieldProps {
  label: string;
  value: Period;
  onChange: (period: Period) => void;
  withEnd?: boolean;
}

export function PeriodField({ label, value, onChange, withEnd }: PeriodFieldProps): ReactNode {
  const problems = problemsOf(value);
  const end = (name: "from" | "to", title: string): ReactNode => (
    <Field label={title} optional={name === "to"} error={problems?.[name]} className="flex-1 basis-48">
      <Input
        type="datetime-local"
        max="9999-12-31T23:59"
        value={value[name]}
        onChange={(event) => onChange({ ...value, [name]: event.target.value })}
      />
    </Field>
  );
  return (
    <>
      <Field label={label}>
        <Select
          options={OPTIONS}
          value={value.preset}
          onChange={(event) => onChange(periodOf(event.target.value as Period["preset"]))}
        />
      </Field>
      {value.preset === "custom" && (
        <div className="flex flex-wrap gap-3">
          {end("from", "From")}
          {withEnd && end("to", "Until")}
        </div>
      )}
    </>
  );
}

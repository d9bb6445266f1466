"use client";

import { useState, type ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Segmented } from "@/components/ui/segmented";
import { dayBoundary, localDay } from "@/components/ui/time-format";
import { DAY } from "@/lib/shared/text/dates";

const SPANS = [
  { value: "1", label: "1 day" },
  { value: "7", label: "1 week" },
  { value: "30", label: "30 days" },
  { value: "date", label: "Date…" },
];
const FOREVER = { value: "forever", label: "Until I unmute" };

interface UntilChoice {
  span: string;
  day: string;
  tomorrow: string;
  /** An instant or `forever`; undefined while a date is still to be picked. */
  until: string | undefined;
  setSpan: (span: string) => void;
  setDay: (day: string) => void;
}

export function useUntil(): UntilChoice {
  const [now] = useState(Date.now);
  const [span, setSpan] = useState("1");
  const [day, setDay] = useState("");
  const tomorrow = localDay(new Date(now + DAY));
  const picked = day >= tomorrow ? dayBoundary(day, "start") : undefined;
  const until =
    span === "date" ? picked : span === FOREVER.value ? span : new Date(now + Number(span) * DAY).toISOString();
  return { span, day, tomorrow, until, setSpan, setDay };
}

/** How long a snooze or a mute lasts. */
export function UntilField({
  label,
  choice,
  forever,
}: {
  label: string;
  choice: UntilChoice;
  forever?: boolean;
}): ReactNode {
  const { span, day, tomorrow, until } = choice;
  return (
    <>
      <Segmented
        label={label}
        value={span}
        onValueChange={choice.setSpan}
        options={forever ? [...SPANS, FOREVER] : SPANS}
      />
      {span === "date" && (
        <Field label="Until the start of" error={day && !until ? "Choose a day after today." : undefined}>
          <Input
            type="date"
            min={tomorrow}
            max="2200-12-31"
            value={day}
            onChange={({ target }) => choice.setDay(target.value)}
          />
        </Field>
      )}
    </>
  );
}

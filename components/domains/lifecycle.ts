import type { Tone } from "@/components/ui/tones";
import type { DomainValues } from "@/lib/core/domains/schemas";
import { DAY } from "@/lib/shared/text/dates";

const LABELS = {
  today: "Today",
  registeredOn: "Registered",
  renewBy: "Renew by",
  expiresOn: "Expiry",
  redemptionEndsOn: "Restore by",
};
type Dates = Pick<DomainValues, Exclude<keyof typeof LABELS, "today">>;

export interface Mark {
  day: string;
  /** Everything that falls on this day. */
  labels: string[];
  when: "past" | "today" | "future";
  /** The colour of the bar from here to the next mark, and that part's share of the bar's length. */
  tone: Tone;
  weight: number;
}

/** One mark for today and for each day with a known date, in order. */
export function lifecycleMarks(dates: Dates, today: string): Mark[] {
  const { expiresOn, redemptionEndsOn } = dates;
  const renewBy = dates.renewBy === expiresOn ? null : dates.renewBy;
  const known = { ...dates, renewBy, today };
  const fields = Object.keys(LABELS) as (keyof typeof LABELS)[];
  const days = [...new Set(fields.flatMap((field) => known[field] ?? []))].sort();
  return days.map((day, index) => {
    const expired = expiresOn ? expiresOn <= day : redemptionEndsOn !== null;
    const length = (Date.parse(days[index + 1] ?? day) - Date.parse(day)) / DAY;
    return {
      day,
      labels: fields.filter((field) => known[field] === day).map((field) => LABELS[field]),
      when: day === today ? "today" : day < today ? "past" : "future",
      tone: expired ? "danger" : renewBy && renewBy <= day ? "warning" : "accent",
      // The square root keeps a week visible beside a decade.
      weight: Math.sqrt(length + 1),
    };
  });
}

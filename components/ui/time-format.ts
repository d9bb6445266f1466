import { DAY, HOUR, MINUTE } from "@/lib/shared/text/dates";
import { CALENDAR_DATE, formatDay } from "@/lib/shared/text/format-day";

/** The calendar date of an instant, in the reader's zone. */
export function localDay(instant: Date | string): string {
  const date = new Date(instant);
  const pad = (part: number): string => String(part).padStart(2, "0");
  return `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
}

/** "1 Mar 2027, 14:05:09 CET", in the reader's zone. */
export function formatInstant(instant: Date | string): string {
  const time = new Date(instant).toLocaleTimeString("en-GB", { timeStyle: "long" });
  return `${formatDay(localDay(instant))}, ${time}`;
}

/** "5m ago", "in 3d"; beyond a month, the date. */
export function formatRelative(instant: Date | string, now: number): string {
  const ahead = new Date(instant).getTime() - now;
  const span = Math.abs(ahead);
  if (span < MINUTE) return ahead > 15_000 ? "in under 1m" : "just now";
  if (span >= 30 * DAY) return formatDay(localDay(instant));
  const [unit, letter] = span < HOUR ? [MINUTE, "m"] : span < DAY ? [HOUR, "h"] : [DAY, "d"];
  const amount = `${Math.floor(span / unit)}${letter}`;
  return ahead > 0 ? `in ${amount}` : `${amount} ago`;
}

/** Whole days from the reader's today to a calendar date; negative once past. */
export function daysUntil(day: string, now: number = Date.now()): number {
  return Math.round((Date.parse(day) - Date.parse(localDay(new Date(now)))) / DAY);
}

/** The first or last instant of a calendar date in the reader's zone. Anything else is passed on as it is. */
export function dayBoundary(day: string | null | undefined, edge: "start" | "end"): string | undefined {
  if (!day) return undefined;
  const date = new Date(`${day}T${edge === "start" ? "00:00:00" : "23:59:59.999"}`);
  return CALENDAR_DATE.test(day) && !Number.isNaN(date.getTime()) ? date.toISOString() : day;
}

import { spelledDate } from "./date-spellings";

const FIRST_YEAR = 1985;
const LAST_YEAR = 2200;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** `YYYY-MM-DD`, or undefined where no such day exists or no domain could have it. */
export function calendarDate(year: number, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= FIRST_YEAR && year <= LAST_YEAR
    ? `${year}-${twoDigits(month)}-${twoDigits(day)}`
    : undefined;
}

/** The day as the provider wrote it, never shifted by a zone. Absent and impossible values give undefined. */
export function toCalendarDate(value: unknown): string | undefined {
  const date = typeof value === "string" ? spelledDate(value) : undefined;
  return date && calendarDate(date.year, date.month, date.day);
}

/** Reads what `spelledDate` does, and Unix time in seconds or milliseconds. */
export function toInstant(value: unknown): Date | undefined {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  if (/^\d{9,13}(\.\d+)?$/.test(text)) {
    const date = new Date(Number(text) < 1e11 ? Number(text) * SECOND : Number(text));
    return date.getUTCFullYear() >= FIRST_YEAR && date.getUTCFullYear() <= LAST_YEAR ? date : undefined;
  }
  const spelled = spelledDate(text);
  const day = spelled && calendarDate(spelled.year, spelled.month, spelled.day);
  if (!day || !spelled.time) return undefined;
  const date = new Date(`${day}T${spelled.time}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** The instant `ms` from now; negative for the past. */
export function fromNow(ms: number): Date {
  return new Date(Date.now() + ms);
}

/** The calendar date `days` after another; negative for an earlier one. */
export function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}

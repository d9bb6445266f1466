import { HOUR, MINUTE } from "./dates";

export function isTimeZone(name: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone: name });
    // PostgreSQL reads a bare offset with the opposite sign.
    return /^[a-z]/i.test(name);
  } catch {
    return false;
  }
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** What a calendar and a clock show in `timeZone` at an instant. */
export function wallClock(at: Date, timeZone: string): { date: string; hour: number; minute: number } {
  const format =
    formats.get(timeZone) ?? new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
  formats.set(timeZone, format);
  const [date = "", hour, minute] = format.format(at).split(/[ :]/);
  return { date, hour: Number(hour), minute: Number(minute) };
}

/** How far the clocks of `timeZone` are ahead of UTC at an instant. */
export function utcOffsetMs(at: Date, timeZone: string): number {
  const { date, hour, minute } = wallClock(at, timeZone);
  return Date.parse(date) + hour * HOUR + minute * MINUTE - Math.floor(at.getTime() / MINUTE) * MINUTE;
}

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const YEAR = 365 * DAY;

/** The virtual clock counts milliseconds, as `Date` does, and starts here. */
export const START = Date.UTC(2027, 0, 4);

export interface Span {
  from: number;
  /** Infinity while it lasts. */
  until: number;
}

export const covers = (span: Span, at: number) => span.from <= at && at < span.until;

export const isoTime = (at: number) => `${new Date(at).toISOString().slice(0, 19)}Z`;
export const isoDay = (at: number) => isoTime(at).slice(0, 10);
export const zonelessTime = (at: number) => isoTime(at).slice(0, 19).replace("T", " ");

export function yearAfter(at: number) {
  const date = new Date(at);
  return date.setUTCFullYear(date.getUTCFullYear() + 1);
}

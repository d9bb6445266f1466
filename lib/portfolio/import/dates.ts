import { calendarDate, DAY, toInstant } from "@/lib/shared/text/dates";
import { DATE_ORDERS, type DateOrder } from "@/lib/shared/model/imports";

/** The day that a cell means under each order in which it means one. */
export type Readings = Partial<Record<DateOrder, string>>;

const NO_DATE = /^(?:|[-–—?]+|0|0+[-/.]0+[-/.]0+(?: [0:]+)?|#?n\/?a|null|none|nil|unknown|never)$/i;
const TIME =
  /(?:t|,? (?:at |um )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:z|[a-z]{3,4})? ?(?:[+-]\d\d(?::?\d\d)?)?(?= |$)/;
const LANGUAGES = ["en", "de", "fr", "es", "it", "nl", "pt", "sv", "da", "pl", "tr", "ru"];
const FILLERS = new Set(["of", "de", "the", "г", "r"]);
const EXCEL_DAY_ZERO = Date.UTC(1899, 11, 30);
/** In 27/03/01, the 27 is read as a possible year only if 2027 is within this many years of today. */
const YEARS_AROUND = 10;

export function foldAccents(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

function localNames(count: number, nameOf: (language: string, index: number) => string): string[][] {
  return Array.from({ length: count }, (_, index) => LANGUAGES.map((language) => foldAccents(nameOf(language, index))));
}

const MONTHS = localNames(12, (language, month) =>
  new Date(2001, month).toLocaleDateString(language, { day: "numeric", month: "long" }).replace(/\d+\.?| de |\s/g, ""),
);
MONTHS[2]?.push("mrz", "mrt", "maerz");
const WEEKDAYS = localNames(7, (language, day) =>
  new Date(2001, 0, day + 1).toLocaleDateString(language, { weekday: "long" }),
).flat();

function parseMonth(word: string): number | undefined {
  const months = MONTHS.flatMap((names, index) => (names.some((name) => name.startsWith(word)) ? [index + 1] : []));
  return word.length >= 3 && months.length === 1 ? months[0] : undefined;
}

function toDay(year: string, month: string | number, day: string): string | undefined {
  if (![2, 4].includes(year.length) || day.length > 2) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 85 ? 2000 : 1900;
  return calendarDate(century + Number(year), Number(month), Number(day));
}

function unambiguous(date: string | undefined): Readings {
  return date ? { dmy: date, mdy: date, ymd: date } : {};
}

function fromNumber(digits: string): string | undefined {
  if (digits.length === 8) return toDay(digits.slice(0, 4), digits.slice(4, 6), digits.slice(6));
  const date = digits.length === 5 ? new Date(EXCEL_DAY_ZERO + Number(digits) * DAY) : toInstant(digits);
  return date && calendarDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

function fromWords(words: string[], [first = "", second = "", third]: string[]): Readings {
  const month = words.map(parseMonth).findLast(Boolean);
  const known = (word: string): boolean =>
    FILLERS.has(word) || parseMonth(word) !== undefined || WEEKDAYS.some((name) => name.startsWith(word));
  if (!month || third || !words.every(known)) return {};
  return unambiguous(first.length === 4 ? toDay(first, month, second) : toDay(second, month, first));
}

export function meansNoDate(cell: string): boolean {
  return NO_DATE.test(cell);
}

/** A time of day and its zone are dropped, never applied: an expiry is the day as written. */
export function readDate(cell: string): Readings {
  if (cell.length > 60) return {};
  const text = foldAccents(cell.normalize("NFKC").replace(/[年月日년월일]/g, " "))
    .replace(/\s+/g, " ")
    .replace(TIME, "")
    .replace(/(?<=\d)(?:st|nd|rd|th|er)\b/, "");
  const number = /^(\d+)(?:[.,]\d+)?$/.exec(text)?.[1];
  if (number) return unambiguous(fromNumber(number));
  const numbers = text.match(/\d+/g) ?? [];
  const words = text.match(/\p{L}+/gu);
  if (words) return fromWords(words, numbers);
  const [first = "", second = "", third = ""] = numbers;
  if (numbers.length !== 3 || !/^[\d\s./\\\p{Pd}]+$/u.test(text)) return {};
  if (first.length === 4) return unambiguous(toDay(first, second, third));
  const near = Math.abs(2000 + Number(first) - new Date().getUTCFullYear()) <= YEARS_AROUND;
  return {
    dmy: toDay(third, second, first),
    mdy: toDay(third, first, second),
    ymd: near ? toDay(first, second, third) : undefined,
  };
}

export interface AmbiguousDate {
  row: number;
  value: string;
  readings: Readings;
}

/**
 * Works out whether a file's dates put the day, the month or the year first. Each date rules out the orders in which
 * it is impossible: 25/03/2027 rules out month first. If the orders that remain disagree about a date, a person chooses.
 */
export class DateOrderDetector {
  private candidates: readonly DateOrder[] = DATE_ORDERS;
  /** One example for each way in which the orders can agree and disagree, which keeps this small for any file. */
  private readonly ambiguous = new Map<string, AmbiguousDate>();

  add(row: number, value: string, readings: Readings): void {
    const dates = DATE_ORDERS.map((order) => readings[order]);
    if (dates.every((date) => date === dates[0])) return;
    this.candidates = this.candidates.filter((order) => readings[order]);
    const pattern = dates.map((date) => (date ? dates.indexOf(date) : "-")).join("");
    if (!this.ambiguous.has(pattern)) this.ambiguous.set(pattern, { row, value, readings });
  }

  /** No `order` means that a person has to choose. `example` is a date that the choice changes. */
  result(): { order?: DateOrder; example?: AmbiguousDate } {
    const ambiguous = [...this.ambiguous.values()];
    const findDisagreement = (orders: readonly DateOrder[]): AmbiguousDate | undefined =>
      ambiguous.find(({ readings }) => new Set(orders.flatMap((order) => readings[order] ?? [])).size > 1);
    if (this.candidates.length === 0) return { example: findDisagreement(DATE_ORDERS) ?? ambiguous[0] };
    const open = findDisagreement(this.candidates);
    return open ? { example: open } : { order: this.candidates[0], example: findDisagreement(DATE_ORDERS) };
  }
}

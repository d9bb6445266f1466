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
/** How far from today a year of two digits may be for a date to be taken as starting with it. */
const YEARS_AROUND = 10;

export function unaccented(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

function namesOf(count: number, nameOf: (language: string, index: number) => string): string[][] {
  return Array.from({ length: count }, (_, index) => LANGUAGES.map((language) => unaccented(nameOf(language, index))));
}

const MONTHS = namesOf(12, (language, month) =>
  new Date(2001, month).toLocaleDateString(language, { day: "numeric", month: "long" }).replace(/\d+\.?| de |\s/g, ""),
);
MONTHS[2]?.push("mrz", "mrt", "maerz");
const WEEKDAYS = namesOf(7, (language, day) =>
  new Date(2001, 0, day + 1).toLocaleDateString(language, { weekday: "long" }),
).flat();

function monthOf(word: string): number | undefined {
  const months = MONTHS.flatMap((names, index) => (names.some((name) => name.startsWith(word)) ? [index + 1] : []));
  return word.length >= 3 && months.length === 1 ? months[0] : undefined;
}

function dayOf(year: string, month: string | number, day: string): string | undefined {
  if (![2, 4].includes(year.length) || day.length > 2) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 85 ? 2000 : 1900;
  return calendarDate(century + Number(year), Number(month), Number(day));
}

function certain(date: string | undefined): Readings {
  return date ? { dmy: date, mdy: date, ymd: date } : {};
}

function fromNumber(digits: string): string | undefined {
  if (digits.length === 8) return dayOf(digits.slice(0, 4), digits.slice(4, 6), digits.slice(6));
  const date = digits.length === 5 ? new Date(EXCEL_DAY_ZERO + Number(digits) * DAY) : toInstant(digits);
  return date && calendarDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

function fromWords(words: string[], [first = "", second = "", third]: string[]): Readings {
  const month = words.map(monthOf).findLast(Boolean);
  const known = (word: string): boolean =>
    FILLERS.has(word) || monthOf(word) !== undefined || WEEKDAYS.some((name) => name.startsWith(word));
  if (!month || third || !words.every(known)) return {};
  return certain(first.length === 4 ? dayOf(first, month, second) : dayOf(second, month, first));
}

export function statesNoDate(cell: string): boolean {
  return NO_DATE.test(cell);
}

/** A time of day and its zone are dropped, never applied: an expiry is the day as written. */
export function readDate(cell: string): Readings {
  if (cell.length > 60) return {};
  const text = unaccented(cell.normalize("NFKC").replace(/[年月日년월일]/g, " "))
    .replace(/\s+/g, " ")
    .replace(TIME, "")
    .replace(/(?<=\d)(?:st|nd|rd|th|er)\b/, "");
  const number = /^(\d+)(?:[.,]\d+)?$/.exec(text)?.[1];
  if (number) return certain(fromNumber(number));
  const numbers = text.match(/\d+/g) ?? [];
  const words = text.match(/\p{L}+/gu);
  if (words) return fromWords(words, numbers);
  const [first = "", second = "", third = ""] = numbers;
  if (numbers.length !== 3 || !/^[\d\s./\\\p{Pd}]+$/u.test(text)) return {};
  if (first.length === 4) return certain(dayOf(first, second, third));
  const near = Math.abs(2000 + Number(first) - new Date().getUTCFullYear()) <= YEARS_AROUND;
  return {
    dmy: dayOf(third, second, first),
    mdy: dayOf(third, first, second),
    ymd: near ? dayOf(first, second, third) : undefined,
  };
}

export interface DateDoubt {
  row: number;
  value: string;
  readings: Readings;
}

/** Works out from all of a file's dates which order they are in. */
export class DateEvidence {
  private fitting: readonly DateOrder[] = DATE_ORDERS;
  /** The first date of each pattern of agreement between the orders. */
  private readonly doubts = new Map<string, DateDoubt>();

  add(row: number, value: string, readings: Readings): void {
    const dates = DATE_ORDERS.map((order) => readings[order]);
    if (dates.every((date) => date === dates[0])) return;
    this.fitting = this.fitting.filter((order) => readings[order]);
    const pattern = dates.map((date) => (date ? dates.indexOf(date) : "-")).join("");
    if (!this.doubts.has(pattern)) this.doubts.set(pattern, { row, value, readings });
  }

  /** No `order` means that a person has to choose. `example` is a date on which the choice bears. */
  verdict(): { order?: DateOrder; example?: DateDoubt } {
    const doubts = [...this.doubts.values()];
    const splitting = (orders: readonly DateOrder[]): DateDoubt | undefined =>
      doubts.find(({ readings }) => new Set(orders.flatMap((order) => readings[order] ?? [])).size > 1);
    if (this.fitting.length === 0) return { example: splitting(DATE_ORDERS) ?? doubts[0] };
    const open = splitting(this.fitting);
    return open ? { example: open } : { order: this.fitting[0], example: splitting(DATE_ORDERS) };
  }
}

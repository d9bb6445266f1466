const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
/** Only forms in which the day cannot be taken for the month, and the year is written out. */
const DAYS = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?|[a-z]{3,9})\2(?<day>\d\d?)(?!\d)/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[- /](?<month>[a-z]{3,9})\.?,?[- /](?<year>\d{4})(?!\d)/,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})(?!\d)/,
];
const TIME =
  /^(?:t ?|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?([ap]m)? ?([a-z]{1,5})? ?([+-]\d\d(?::?\d\d)?)?(?: \([a-z ]+\))?$/;
/** The names that RFC 2822 defines. Others, such as IST, mean different things in different places. */
const ZONES: Record<string, string> = {
  z: "+00",
  ut: "+00",
  utc: "+00",
  gmt: "+00",
  edt: "-04",
  est: "-05",
  cdt: "-05",
  cst: "-06",
  mdt: "-06",
  mst: "-07",
  pdt: "-07",
  pst: "-08",
};
const LONGEST = 100;

export interface SpelledDate {
  year: number;
  month: number;
  day: number;
  /** In ISO 8601, with its offset. Undefined where the zone is not known. */
  time: string | undefined;
}

function monthOf(text: string): number {
  return /^\d/.test(text) ? Number(text) : MONTHS.findIndex((name) => name.startsWith(text)) + 1;
}

function timeOf([
  ,
  hour = "",
  minute,
  second = "00",
  fraction = "",
  half,
  zone = "z",
  offset = ZONES[zone],
]: RegExpExecArray): string | undefined {
  if (!offset || (half && Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : hour;
  return `${String(hours).padStart(2, "0")}:${minute}:${second}${fraction}${offset.replace(/^(.\d\d):?/, "$1:").padEnd(6, "0")}`;
}

/** The parts of a date in ISO 8601, in RFC 2822, with the year first or with an English month. No zone means UTC. */
export function spelledDate(written: string): SpelledDate | undefined {
  const spaced = written.trim().replace(/\s+/g, " ");
  if (spaced.length > LONGEST) return undefined;
  const text = spaced.toLowerCase().replace(WEEKDAY, "");
  for (const pattern of DAYS) {
    const date = pattern.exec(text);
    if (!date) continue;
    const { year, month = "", day } = date.groups ?? {};
    const time = TIME.exec(text.slice(date[0].length) || " 0:00");
    return time ? { year: Number(year), month: monthOf(month), day: Number(day), time: timeOf(time) } : undefined;
  }
  return undefined;
}

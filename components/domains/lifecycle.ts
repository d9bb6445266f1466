import type { Tone } from "@/components/ui/tones";
import type { DomainValues } from "@/lib/core/domains/schemas";
import { DAY } from "@/lib/shared/text/dates";

export interface Stop {
  key: "registeredOn" | "today" | "renewBy" | "expiresOn" | "redemptionEndsOn";
  label: string;
  day: string;
  /** It lies before today. */
  past: boolean;
  /** The look of the stretch that follows it, and that stretch's share of the bar. */
  tone: Tone;
  weight: number;
}

type Dates = Pick<DomainValues, Exclude<Stop["key"], "today">>;

/** The known dates and today, in order. */
export function stopsOf(dates: Dates, today: string): Stop[] {
  const { registeredOn, renewBy, expiresOn, redemptionEndsOn } = dates;
  const all: [Stop["key"], string, string | null][] = [
    ["registeredOn", "Registered", registeredOn],
    ["today", "Today", today],
    ["renewBy", "Renew by", renewBy],
    ["expiresOn", "Expiry", expiresOn],
    ["redemptionEndsOn", "Redemption ends", redemptionEndsOn],
  ];
  const known = all
    .flatMap(([key, label, day]) => (day ? [{ key, label, day }] : []))
    .sort((a, b) => a.day.localeCompare(b.day));
  return known.map((stop, index) => {
    const passed = known.slice(0, index + 1).map(({ key }) => key);
    const lapsed = passed.includes("expiresOn") || (redemptionEndsOn !== null && expiresOn === null);
    const days = (Date.parse(known[index + 1]?.day ?? stop.day) - Date.parse(stop.day)) / DAY;
    return {
      ...stop,
      past: !passed.includes("today"),
      tone: lapsed ? "danger" : passed.includes("renewBy") ? "warning" : "accent",
      // The root keeps a week visible beside a decade.
      weight: Math.sqrt(days + 1),
    };
  });
}

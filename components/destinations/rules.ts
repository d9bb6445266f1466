import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import type { DestinationKindId } from "@/lib/shared/model/destinations";
import { plural } from "@/lib/shared/text/strings";

/** What a destination is told, and when. */
export type Rules = Pick<
  ApiDestination,
  "notifyOn" | "minSeverity" | "domainPatterns" | "tags" | "schedule" | "digestHour" | "escalateAfterMinutes"
>;

const DEFAULT_RULES: Rules = {
  notifyOn: "important",
  minSeverity: "info",
  domainPatterns: [],
  tags: [],
  schedule: "instant",
  digestHour: 8,
  escalateAfterMinutes: null,
};

/** A program that keeps records in step needs routine events too, so the form differs from the API's default there. */
export function startingRules(kind: DestinationKindId): Rules {
  return kind === "webhook" ? { ...DEFAULT_RULES, notifyOn: "all" } : DEFAULT_RULES;
}

export const NOTIFY_LABELS: Record<Rules["notifyOn"], string> = {
  important: "Important events",
  all: "All events",
  none: "Only chosen types",
};

export const SEVERITY_LABELS: Record<Rules["minSeverity"], string> = {
  info: "Any severity",
  warning: "Warning and critical",
  critical: "Critical only",
};

export function hourLabel(hour: number): string {
  return `${String(hour).padStart(2, "0")}:00`;
}

export function minutesLabel(minutes: number): string {
  return minutes % 60 === 0 ? plural(minutes / 60, "hour") : plural(minutes, "minute");
}

export function scheduleLabel({ schedule, digestHour }: Rules): string {
  return { instant: "At once", hourly: "Hourly digest", daily: `Daily digest at ${hourLabel(digestHour)}` }[schedule];
}

/** A few words for a list. */
export function describeRules(rules: Rules): string {
  const { notifyOn, minSeverity, domainPatterns, tags, schedule, escalateAfterMinutes } = rules;
  const limits = [
    minSeverity !== "info" && SEVERITY_LABELS[minSeverity],
    domainPatterns.length + tags.length > 0 && "some domains",
    schedule !== "instant" && `${schedule} digest`,
    escalateAfterMinutes !== null && "escalations",
  ].filter(Boolean);
  return [NOTIFY_LABELS[notifyOn], ...limits.map((limit) => String(limit).toLowerCase())].join(", ");
}

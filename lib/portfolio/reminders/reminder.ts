import type { HeraldEvent } from "@/lib/core/events/raise";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { detailsOf } from "@/lib/providers/shared/payload";
import type { Severity } from "@/lib/shared/model/events";
import type { ProblemKind, ProblemSeverity } from "@/lib/shared/model/problems";
import type { Routing } from "@/lib/shared/model/routing";
import { DAY } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { plural } from "@/lib/shared/text/strings";

/** The problems that a reminder is about, with what it says of each in place of "auto-renew is on". */
const RENEWAL_TROUBLE: Partial<Record<ProblemKind, string>> = {
  renewal_failed: "its renewal failed",
  renewal_pending: "its renewal has not finished",
};
export const REMINDED_KINDS: readonly ProblemKind[] = ["renewal_failed", "renewal_pending", "overdue", "deadline_near"];
const NAMED_IN_TITLE = 3;
const NAMED_IN_DETAILS = 20;

export interface DueReminder {
  name: string;
  deadline: string;
  expiresOn: string | null;
  renewBy: string | null;
  autoRenew: boolean | null;
  customer: string | null;
  /** The nearest of the offsets that have been reached. Those before it are not made up for. */
  days: number;
  /** Its unresolved problems of `REMINDED_KINDS`. */
  problems: { id: string; kind: ProblemKind; severity: ProblemSeverity; handled: boolean }[];
  /** Who got news of this deadline, as a problem, within the last day. */
  alreadyTold: Routing | null;
}

export type Reminder = Omit<HeraldEvent, "workspaceId" | "connectionId" | "provider" | "category">;

function daysLeftOf({ deadline }: DueReminder, today: string): number {
  return (Date.parse(deadline) - Date.parse(today)) / DAY;
}

function deadlineSentence(due: DueReminder, today: string): string {
  const { deadline, expiresOn } = due;
  const [domain, left] = [toUnicodeName(due.name), daysLeftOf(due, today)];
  if (left < 0)
    return `${domain} was due for renewal on ${formatDay(deadline)} and expires on ${formatDay(expiresOn ?? deadline)}`;
  const when = ["today", "tomorrow"][left] ?? `in ${left} days`;
  return `${domain} ${deadline === expiresOn ? "expires" : "is due for renewal"} ${when}, on ${formatDay(deadline)}`;
}

function outlookOf({ autoRenew, problems }: DueReminder): { words?: string; severity: Severity } {
  const trouble = problems.find(({ kind }) => kind in RENEWAL_TROUBLE);
  if (trouble)
    return { words: RENEWAL_TROUBLE[trouble.kind], severity: trouble.handled ? "warning" : trouble.severity };
  const words = autoRenew === null ? undefined : `auto-renew is ${autoRenew ? "on" : "off"}`;
  return { words, severity: autoRenew && problems.length === 0 ? "info" : "warning" };
}

/** `today` is the date in the workspace's time zone. */
export function reminderOf(due: DueReminder, today: string): Reminder {
  const { name, deadline, days, expiresOn, renewBy, autoRenew, customer, problems, alreadyTold } = due;
  const { words, severity } = outlookOf(due);
  return {
    type: "herald.expiry_reminder",
    dedupeKey: `${name} ${deadline} ${days}`,
    severity,
    summary: `${deadlineSentence(due, today)}${words ? `; ${words}` : ""}`,
    domains: [name],
    details: detailsOf({
      Expires: expiresOn && formatDay(expiresOn),
      "Renew by": renewBy && formatDay(renewBy),
      "Auto-renew": autoRenew,
      Customer: customer,
    }),
    payload: { name, deadline, daysLeft: daysLeftOf(due, today), offsetDays: days, expiresOn, renewBy, autoRenew },
    problemIds: problems.map(({ id }) => id),
    coveredBy: alreadyTold ? { routing: alreadyTold, reason: "merged" } : undefined,
  };
}

/** Whether a summary would hide too much: it is critical, or the last reminder that the domain gets. */
export function isTooUrgentToSummarise(due: DueReminder, offsets: readonly number[]): boolean {
  return outlookOf(due).severity === "critical" || (offsets.length > 1 && due.days === Math.min(...offsets));
}

/** One event for `count` reminders. `which` reads "OpenSRS" or "imported", and `soonest` is in order of deadline. */
export function summaryOf(
  soonest: readonly DueReminder[],
  { count, which, withinDays }: { count: number; which: string; withinDays: number },
  today: string,
): Omit<Reminder, "dedupeKey"> {
  const first = soonest
    .slice(0, NAMED_IN_TITLE)
    .map(({ name, deadline }) => `${toUnicodeName(name)} (${formatDay(deadline)})`);
  return {
    type: "herald.reminder_summary",
    severity: "warning",
    summary: `${plural(count, `${which} domain`)} are due for renewal within ${plural(withinDays, "day")}. The first: ${first.join(", ")}`,
    details: soonest.slice(0, NAMED_IN_DETAILS).map((due) => ({ label: "Due", value: deadlineSentence(due, today) })),
  };
}

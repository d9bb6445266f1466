import type { ApiProblem } from "@/lib/core/problems/schemas";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { SEVERITIES, type Detail, type Severity } from "@/lib/shared/model/events";
import { DAY } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { wallClock } from "@/lib/shared/text/zones";
import type { NotifiedEvent } from "./types";

// An event's problems are as they stand when the message is sent, which for a digest or a replay can be much later.

const OTHERS_NAMED = 3;

/** Its summary already names the problem. */
export function isProblemEvent({ type }: NotifiedEvent): boolean {
  return /^herald\.problem_(opened|worsened|resolved)$/.test(type);
}

/** The event's problems that still need someone, the most urgent first. */
export function unresolvedProblems({ type, problems }: NotifiedEvent): ApiProblem[] {
  return type === "herald.problem_resolved" ? [] : problems.filter(({ state }) => state !== "closed");
}

export function rankOf(severity: Severity): number {
  return SEVERITIES.indexOf(severity);
}

/** It told of a problem that has been resolved in the meantime. */
export function isOutdated(event: NotifiedEvent): boolean {
  const allResolved = event.problems.length > 0 && event.problems.every(({ state }) => state === "closed");
  return allResolved && isProblemEvent(event) && event.type !== "herald.problem_resolved";
}

/** The event's own severity, or that of an open problem in it if that is worse. Outdated news is not urgent. */
export function severityOf(event: NotifiedEvent): Severity {
  if (isOutdated(event)) return "info";
  return unresolvedProblems(event)
    .filter(({ state }) => state === "open")
    .reduce<Severity>((worst, { severity }) => (rankOf(severity) > rankOf(worst) ? severity : worst), event.severity);
}

function distance(day: string, today: string): string {
  const days = (Date.parse(day) - Date.parse(today)) / DAY;
  if (days < 0) return days === -1 ? "yesterday" : `${-days} days ago`;
  return ["today", "tomorrow"][days] ?? `in ${days} days`;
}

function dueDay({ dueOn, dueAt }: ApiProblem, timeZone: string): string | null {
  return dueOn ?? (dueAt && wallClock(new Date(dueAt), timeZone).date);
}

/** "Renewal failed, due 1 Mar 2027". */
export function problemInBrief(problem: ApiProblem, timeZone: string): string {
  const day = dueDay(problem, timeZone);
  return day ? `${problem.title}, due ${problem.dueIsEstimate ? "about " : ""}${formatDay(day)}` : problem.title;
}

function deadlineOf(problem: ApiProblem, timeZone: string): string {
  const day = dueDay(problem, timeZone);
  if (!day) return "None is known. Act as soon as you can.";
  const when = `${formatDay(day)} (${distance(day, wallClock(new Date(), timeZone).date)})`;
  return problem.dueIsEstimate ? `About ${when}. The provider gave no date.` : when;
}

/** What will happen, by when and what to do; or that it is over. Rows with no value are dropped later. */
export function problemDetails(event: NotifiedEvent, timeZone: string): Detail[] {
  if (event.type === "herald.problem_resolved") return [];
  const where = ({ domain }: ApiProblem): string => (event.domains.length > 1 ? ` on ${toUnicodeName(domain)}` : "");
  const [lead, ...others] = unresolvedProblems(event);
  if (!lead)
    return event.problems.slice(0, OTHERS_NAMED).map((problem) => ({
      label: isProblemEvent(event) ? "Since resolved" : "Problem resolved",
      value: isProblemEvent(event) ? (problem.resolution ?? "Nothing is left to do.") : problem.title + where(problem),
    }));

  const handled = lead.state === "open" ? "" : ` (${lead.state}${lead.handledBy ? ` by ${lead.handledBy}` : ""})`;
  const named = others.slice(0, OTHERS_NAMED).map((other) => problemInBrief(other, timeZone) + where(other));
  if (others.length > named.length) named.push(`and ${others.length - named.length} more`);
  return [
    { label: "Problem", value: isProblemEvent(event) && !handled ? "" : lead.title + where(lead) + handled },
    { label: "If nobody acts", value: lead.consequence },
    { label: "Deadline", value: deadlineOf(lead, timeZone) },
    { label: "What to do", value: lead.action },
    { label: "Also open", value: named.join("; ") },
  ];
}

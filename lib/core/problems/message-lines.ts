import { byGravity, ADVICE, ESTIMATE, type ProblemKind } from "@/lib/shared/model/problems";
import type { Detail } from "@/lib/shared/model/events";
import { formatDay } from "@/lib/shared/text/format-day";
import { plural } from "@/lib/shared/text/strings";
import { wallClock } from "@/lib/shared/text/zones";
import type { NamedProblem } from "./history";

/** Discord takes 25 fields, and a note and the count of the rest need room too. */
export const MAX_LISTED = 20;

type Listed = NamedProblem & { assignment?: string };

function deadlineLabel({ dueAt, dueOn, dueKind, severity }: NamedProblem, timeZone: string): string {
  const day = dueOn ?? (dueAt && wallClock(dueAt, timeZone).date);
  if (!day) return severity === "critical" ? "Act now" : "No deadline";
  return `Due ${dueKind === ESTIMATE ? "about " : ""}${formatDay(day)}`;
}

/** Problems as the lines of a message, by deadline. Where not all of `total` fit, the gravest are the ones named. */
export function problemLines(problems: readonly Listed[], total: number, timeZone: string): Detail[] {
  const byDeadline = (a: Listed, b: Listed): number => a.rankAt.getTime() - b.rankAt.getTime() || byGravity(a, b);
  const lines = problems
    .toSorted((a, b) => a.severity.localeCompare(b.severity) || byDeadline(a, b))
    .slice(0, MAX_LISTED)
    .sort(byDeadline)
    .map((problem) => {
      const { kind, severity, domain, assignment } = problem;
      const headline = `${ADVICE[kind as ProblemKind].title}: ${domain.unicodeName}`;
      const parts = [headline, severity === "critical" && "Critical", domain.customer, assignment];
      return { label: deadlineLabel(problem, timeZone), value: parts.filter(Boolean).join(" · ") };
    });
  const left = total - lines.length;
  return left > 0 ? [...lines, { label: "Also", value: plural(left, "more problem") }] : lines;
}

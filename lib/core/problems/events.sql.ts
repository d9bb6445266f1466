import { pool } from "@/lib/infra/db/database";
import { PROBLEM_KINDS } from "@/lib/shared/model/problems";

function isOpen(problem: string): string {
  return `${problem}."closedAt" IS NULL AND ${problem}."dismissedAt" IS NULL AND (${problem}."snoozedUntil" > now()) IS NOT TRUE`;
}

// The event `e` has problems, and each is snoozed, dismissed or resolved. A problem that the event itself resolved does
// not count, because "the domain was deleted" also ends a problem, and is still bad news.
const PROBLEMS_ARE_HANDLED = `(
  SELECT bool_and(NOT (${isOpen("p")})) FROM "ProblemEvent" link JOIN "Problem" p ON p.id = link."problemId"
  WHERE link."eventId" = e.id AND p.resolution IS DISTINCT FROM e.summary)`;

// A summary is not linked to the problems that it counts, so any critical one from before it may be among them.
const SUMMARY_IS_HANDLED = `e.link LIKE '/problems%' AND NOT EXISTS (
  SELECT FROM "Problem" p WHERE p."workspaceId" = e."workspaceId" AND ${isOpen("p")}
    AND p.severity = 'critical' AND p."openedAt" <= e."receivedAt")`;

/** A condition on the critical event `e`: none of the problems that it tells of still needs a person. */
export const IS_HANDLED = `coalesce(${PROBLEMS_ARE_HANDLED}, ${SUMMARY_IS_HANDLED}, false)`;

/**
 * The unacknowledged events of these problems. One that also stands for an open problem of another domain, or for a
 * graver one of the same domain, is left out: dismissing a transfer must not silence the hijack behind it.
 */
export async function findEventsToAcknowledge(workspaceId: string, problemIds: readonly string[]): Promise<string[]> {
  const { rows } = await pool().query<{ id: string }>(
    `SELECT DISTINCT e.id FROM "Problem" p JOIN "ProblemEvent" link ON link."problemId" = p.id JOIN "Event" e ON e.id = link."eventId"
     WHERE p."workspaceId" = $1 AND p.id = ANY($2) AND e."acknowledgedAt" IS NULL AND NOT EXISTS (
       SELECT FROM "ProblemEvent" shared JOIN "Problem" other ON other.id = shared."problemId"
       WHERE shared."eventId" IN (e.id, e."mergedIntoId") AND ${isOpen("other")} AND (other."domainId" <> p."domainId"
         OR (other.severity, array_position($3, other.kind)) < (p.severity, array_position($3, p.kind))))`,
    [workspaceId, problemIds, PROBLEM_KINDS],
  );
  return rows.map(({ id }) => id);
}

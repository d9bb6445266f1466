import { columnList } from "@/lib/infra/db/columns";
import type { Transaction } from "@/lib/infra/db/transaction";
import type { Verdict } from "./judge";
import type { StoredProblem } from "./reconcile";

/** Sorts a warning with no deadline after every other problem. */
const LAST = Date.UTC(9999, 0, 1);

const TIMES = ["openedAt", "dueAt", "closedAt", "reopenedAt", "announcedAt", "deferredAt"] as const;
const TEXTS = ["key", "severity", "eventId", "detail", "dueOn", "dueKind", "resolution", "announced", "deferredFor"];
const CHANGING = [...TIMES, ...TEXTS, "rankAt"];
const FIXED = ["id", "workspaceId", "domainId", "kind", "connectionId", "provider"];

/** The columns of the problem `p` that `toStoredProblem` reads. */
export const PROBLEM_COLUMNS = columnList([...FIXED, ...TIMES, ...TEXTS, "handledAt"], "p");

export type ProblemRow = Record<string, string | Date | null> & { domainId: string };

export function toStoredProblem(row: ProblemRow): StoredProblem {
  const known = Object.entries(row).filter(([, value]) => value !== null);
  const values = known.map(([column, value]) => [column, value instanceof Date ? value.getTime() : value] as const);
  return { connectionId: null, ...Object.fromEntries(values) } as StoredProblem;
}

export interface OwnedProblem extends StoredProblem {
  workspaceId: string;
  domainId: string;
}

function rowOf({ handledAt, ...problem }: OwnedProblem): object {
  const times = TIMES.map(
    (column) => [column, problem[column] === undefined ? null : new Date(problem[column])] as const,
  );
  const rankAt = new Date(problem.dueAt ?? (problem.severity === "critical" ? problem.openedAt : LAST));
  return { ...problem, ...Object.fromEntries(times), rankAt };
}

/** Writes problems of domains that the caller has locked. What people did with them is left as it is. */
export function saveProblems(tx: Transaction, problems: readonly OwnedProblem[]): void {
  if (problems.length === 0) return;
  const columns = columnList([...FIXED, ...CHANGING]);
  tx.queueWrite(
    `INSERT INTO "Problem" (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::"Problem", $1)
     ON CONFLICT (id) DO UPDATE SET (${columnList(CHANGING)}) = (${columnList(CHANGING, "excluded")})`,
    [JSON.stringify(problems.map(rowOf))],
  );
}

export function endHandling(tx: Transaction, problemIds: readonly string[]): void {
  if (problemIds.length === 0) return;
  tx.queueWrite(
    `UPDATE "Problem" SET ("snoozedUntil", "dismissedAt", "handledAt", "handledBy", note) = (NULL, NULL, NULL, NULL, NULL)
     WHERE id = ANY($1) AND "handledAt" IS NOT NULL`,
    [problemIds],
  );
}

/** The events have to be stored first. */
export function linkEvents(tx: Transaction, links: Verdict["links"]): void {
  if (links.length === 0) return;
  tx.queueWrite(
    `INSERT INTO "ProblemEvent" ("eventId", "problemId")
     SELECT "eventId", "problemId" FROM json_to_recordset($1) AS link("eventId" text, "problemId" text)
     ON CONFLICT DO NOTHING`,
    [JSON.stringify(links)],
  );
}

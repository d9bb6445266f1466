import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import type { OpenProblem } from "./derive";

const LAST = Date.UTC(9999, 0, 1);

export interface DomainProblems {
  id: string;
  workspaceId: string;
  problems: OpenProblem[];
}

// A snooze or dismissal ends when the problem comes back, grows worse, or is caused anew.
const AFRESH = `(p."closedAt" IS NOT NULL OR excluded."openedAt" > p."handledAt"
  OR (p.severity = 'warning' AND excluded.severity = 'critical'))`;
const HANDLING = ["snoozedUntil", "dismissedAt", "handledAt", "handledBy", "note"];
const DERIVED = ["severity", "eventId", "detail", "openedAt", "dueAt", "dueOn", "dueKind", "rankAt", "closedAt"];

const STORE = `
  WITH found AS (SELECT * FROM json_populate_recordset(NULL::"Problem", $1)),
  closed AS (
    UPDATE "Problem" p SET "closedAt" = $3
    WHERE p."domainId" = ANY($2) AND p."closedAt" IS NULL
      AND (p."domainId", p.key) NOT IN (SELECT "domainId", key FROM found)
  )
  INSERT INTO "Problem" AS p SELECT * FROM found
  ON CONFLICT ("domainId", key) DO UPDATE SET
    ${DERIVED.map((column) => `"${column}" = excluded."${column}"`).join(", ")},
    ${HANDLING.map((column) => `"${column}" = CASE WHEN ${AFRESH} THEN NULL ELSE p."${column}" END`).join(", ")}
  WHERE (${DERIVED.map((column) => `p."${column}"`).join(", ")})
    IS DISTINCT FROM (${DERIVED.map((column) => `excluded."${column}"`).join(", ")})`;

/** Makes the open problems of these domains, which the caller has locked, exactly the given ones. */
export function storeProblems(tx: Transaction, domains: readonly DomainProblems[], now: Date): void {
  const rows = domains.flatMap(({ id, workspaceId, problems }) =>
    problems.map((problem) => ({
      ...problem,
      id: newId("prb"),
      workspaceId,
      domainId: id,
      openedAt: new Date(problem.openedAt),
      dueAt: problem.dueAt === undefined ? null : new Date(problem.dueAt),
      rankAt: new Date(problem.dueAt ?? (problem.severity === "critical" ? problem.openedAt : LAST)),
    })),
  );
  tx.queueWrite(STORE, [JSON.stringify(rows), domains.map(({ id }) => id), now]);
}

import { type OwnedProblem, PROBLEM_COLUMNS, type ProblemRow, toStoredProblem } from "@/lib/core/state/problems.sql";
import { pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";
import { PROBLEM_KINDS } from "@/lib/shared/model/problems";
import type { SenderId } from "@/lib/shared/model/providers";

/** The scope of the summary that ends a rebuild. The others are a connection's id, or empty for an import. */
export const REBUILD = "rebuild";

const DEFERRED = `FROM "Problem" p JOIN "Domain" d ON d.id = p."domainId" WHERE p."workspaceId" = $1 AND p."deferredFor" = $2`;
const HANDLED = `(p."dismissedAt" IS NOT NULL OR p."snoozedUntil" > now() IS TRUE)`;
const NEEDS_A_PERSON = `p."closedAt" IS NULL AND NOT ${HANDLED} AND d."mutedUntil" > now() IS NOT TRUE`;
/** "critical" sorts before "warning", and the kinds are listed by urgency. */
const WORST_FIRST = `ORDER BY p.severity, array_position('{${PROBLEM_KINDS.join()}}'::text[], p.kind), p."rankAt", d.name`;

export interface DeferredCounts {
  all: number;
  /** Those that are open, and not snoozed, dismissed or muted. */
  open: number;
  critical: number;
  /** Whether any of those belongs to a connection other than the scope. */
  ofOthers: boolean;
}

export async function countDeferred(tx: Transaction, workspaceId: string, scope: string): Promise<DeferredCounts> {
  const { rows } = await tx.query<DeferredCounts>(
    `SELECT count(*)::int AS "all", count(*) FILTER (WHERE open)::int AS open,
       count(*) FILTER (WHERE open AND severity = 'critical')::int AS critical,
       bool_or(open AND "connectionId" IS DISTINCT FROM $2) IS TRUE AS "ofOthers"
     FROM (SELECT p.severity, p."connectionId", ${NEEDS_A_PERSON} AS open ${DEFERRED}) deferred`,
    [workspaceId, scope],
  );
  return rows[0] ?? { all: 0, open: 0, critical: 0, ofOthers: false };
}

export interface DeferredProblem {
  problem: OwnedProblem;
  name: string;
  handled: boolean;
  /** The event that opened it. */
  cause: { provider: SenderId; type: string } | null;
}

export async function readDeferred(
  tx: Transaction,
  workspaceId: string,
  scope: string,
  { limit, worstOpen }: { limit: number; worstOpen?: boolean },
): Promise<DeferredProblem[]> {
  const { rows } = await tx.query<Omit<DeferredProblem, "problem">>(
    `SELECT ${PROBLEM_COLUMNS}, d.name, ${HANDLED} AS handled,
       (SELECT json_build_object('provider', provider, 'type', type) FROM "TimelineEntry"
        WHERE ("eventId", "domainId") = (p."eventId", p."domainId")) AS cause
     ${DEFERRED} ${worstOpen ? `AND ${NEEDS_A_PERSON} ${WORST_FIRST}` : ""} LIMIT $3`,
    [workspaceId, scope, limit],
  );
  return rows.map(({ name, handled, cause, ...row }) => ({
    problem: toStoredProblem(row as ProblemRow) as OwnedProblem,
    name,
    handled,
    cause,
  }));
}

export interface Scope {
  workspaceId: string;
  scope: string;
  /** Set where the scope is a connection that still exists. */
  connectionName: string | null;
  provider: SenderId | null;
}

/**
 * The scopes with waiting problems whose work has ended and will raise no summary, as after an import, a reprocess or a
 * crash. Work that is stuck holds nothing back for more than an hour.
 */
export async function findFinishedScopes(): Promise<Scope[]> {
  const { rows } = await pool().query<Scope>(
    `SELECT w."workspaceId", w.scope, c.name AS "connectionName", c.provider
     FROM (SELECT "workspaceId", "deferredFor" AS scope, min("deferredAt") AS since FROM "Problem"
           WHERE "deferredFor" IS NOT NULL GROUP BY 1, 2) w
     LEFT JOIN "Connection" c ON c.id = w.scope AND c."deletedAt" IS NULL
     WHERE CASE w.scope
       WHEN '${REBUILD}' THEN NOT EXISTS (SELECT FROM "StateRebuild" WHERE "workspaceId" = w."workspaceId")
       WHEN '' THEN w.since < now() - interval '1 hour'
         OR NOT EXISTS (SELECT FROM "Import" WHERE "workspaceId" = w."workspaceId" AND "finishedAt" IS NULL)
       ELSE w.since < now() - interval '1 hour' OR NOT (
         EXISTS (SELECT FROM "MessageBatch" WHERE "connectionId" = w.scope AND "summarisedAt" IS NULL)
         OR EXISTS (SELECT FROM "DomainSync" WHERE "connectionId" = w.scope AND phase IS NOT NULL)
         OR EXISTS (SELECT FROM "Message" WHERE "connectionId" = w.scope AND status = 'pending' AND (history OR reprocess IS NOT NULL)))
       END`,
  );
  return rows;
}

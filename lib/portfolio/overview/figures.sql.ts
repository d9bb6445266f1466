import { REGISTRY_IS_RECENT } from "@/lib/core/domains/standing";
import { fromNow } from "@/lib/shared/text/dates";
import { pool } from "@/lib/infra/db/database";

/** The size of the portfolio by deadline, which is null where none is known, in one pass over an index. */
export async function countByDeadline(workspaceId: string): Promise<{ deadline: string | null; count: number }[]> {
  const { rows } = await pool().query<{ deadline: string | null; count: number }>(
    `SELECT deadline, count(*)::int FROM "Domain" WHERE "workspaceId" = $1 AND "inPortfolio" GROUP BY deadline`,
    [workspaceId],
  );
  return rows;
}

/** Events by provider for each day that starts at one of `starts`, numbered from 1; the last start ends the range. */
export async function countByDay(
  workspaceId: string,
  starts: Date[],
): Promise<{ day: number; provider: string; count: number }[]> {
  const { rows } = await pool().query<{ day: number; provider: string; count: number }>(
    `SELECT width_bucket(slot, $2::timestamptz[]) AS day, provider, sum(count)::int AS count FROM "EventCount"
     WHERE "workspaceId" = $1 AND slot >= $3 AND slot < $4 GROUP BY 1, 2 HAVING sum(count) > 0`,
    [workspaceId, starts, starts[0], starts.at(-1)],
  );
  return rows;
}

interface DomainGroup {
  connectionId: string | null;
  dated: boolean;
  /** Whether its registry has lately given an expiry that is not overdue. Only asked where no connection has it. */
  inRegistry: boolean;
  count: number;
}

/**
 * The portfolio's domains that have no critical problem, in groups of one standing each. Those at a connection are
 * counted from an index, and the few with a critical problem are then subtracted. The others are read one by one.
 */
export async function countWithoutCritical(workspaceId: string): Promise<DomainGroup[]> {
  const { rows } = await pool().query<DomainGroup>(
    `WITH portfolio AS NOT MATERIALIZED (SELECT * FROM "Domain" WHERE "workspaceId" = $1 AND "inPortfolio"),
     open AS NOT MATERIALIZED (SELECT * FROM "Problem" WHERE "workspaceId" = $1 AND "closedAt" IS NULL),
     critical AS (SELECT "domainId" FROM open WHERE severity = 'critical'),
     parts AS (
       SELECT "connectionId", deadline, false AS "inRegistry", count(*) FROM portfolio
       WHERE "connectionId" IS NOT NULL GROUP BY 1, 2
       UNION ALL
       SELECT "connectionId", deadline, false, -1 FROM portfolio
       WHERE "connectionId" IS NOT NULL AND id IN (SELECT * FROM critical)
       UNION ALL
       SELECT NULL, deadline, id IN (
         SELECT "domainId" FROM "RegistryCheck" WHERE "workspaceId" = $1 AND "hasExpiry" AND "readAt" > $2
         EXCEPT SELECT "domainId" FROM open WHERE kind = 'overdue'), 1
       FROM portfolio WHERE "connectionId" IS NULL AND id NOT IN (SELECT * FROM critical))
     SELECT "connectionId", deadline IS NOT NULL AS dated, "inRegistry", sum(count)::int AS count
     FROM parts GROUP BY 1, 2, 3 HAVING sum(count) > 0`,
    [workspaceId, fromNow(-REGISTRY_IS_RECENT)],
  );
  return rows;
}

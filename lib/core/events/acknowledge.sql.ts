import type { Transaction } from "@/lib/infra/db/transaction";

/**
 * Locks events, and gives the others of their happenings: those merged into them, and the one that a provider's event
 * was merged into. One row in the inbox is one piece of work, whichever of its events is acknowledged.
 */
export async function lockWithMerged(tx: Transaction, ids: readonly string[]): Promise<string[]> {
  // Locking in one order keeps two people with overlapping selections from deadlocking.
  const { rows } = await tx.query<{ id: string }>(
    `WITH carrier AS (
       SELECT DISTINCT CASE WHEN source = 'herald' THEN id ELSE coalesce("mergedIntoId", id) END AS id
       FROM "Event" WHERE id = ANY($1))
     SELECT id FROM "Event" WHERE id = ANY($1 || ARRAY(SELECT id FROM carrier)
       || ARRAY(SELECT id FROM "Event" WHERE "mergedIntoId" = ANY(ARRAY(SELECT id FROM carrier))))
     ORDER BY id FOR NO KEY UPDATE`,
    [ids],
  );
  const chosen = new Set(ids);
  return rows.map(({ id }) => id).filter((id) => !chosen.has(id));
}

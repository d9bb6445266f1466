import type { Transaction } from "@/lib/infra/db/transaction";
import { applyVerdicts, judgeRow } from "./apply";
import { loadContexts } from "./context.sql";
import { dropUnusedDomains, LOCK_IN_ORDER, lockDomainsById } from "./domains.sql";
import { rereadTimelines } from "./timeline.sql";

const BATCH = 1000;

async function forgetBatch(tx: Transaction, connectionId: string, ids: string[], keepHistory: boolean): Promise<void> {
  const now = new Date();
  await tx.query(`SELECT FROM "Domain" d WHERE id = ANY($1) ${LOCK_IN_ORDER}`, [ids]);
  const own = `WHERE "domainId" = ANY($1) AND "connectionId" = $2`;
  if (keepHistory) {
    // Whoever deletes a connection needs no news that its problems are gone.
    tx.queueWrite(
      `UPDATE "Problem" SET announced = NULL, "deferredFor" = NULL, "closedAt" = coalesce("closedAt", $3),
         resolution = CASE WHEN "closedAt" IS NULL THEN 'Its connection was deleted' ELSE resolution END ${own}`,
      [ids, connectionId, now],
    );
    tx.queueWrite(`UPDATE "Holding" SET detached = true ${own}`, [ids, connectionId]);
  } else {
    for (const table of ["TimelineEntry", "Problem", "Holding"])
      tx.queueWrite(`DELETE FROM "${table}" ${own}`, [ids, connectionId]);
  }
  const domains = await lockDomainsById(tx, ids);
  const workspaceIds = domains.map(({ workspaceId }) => workspaceId);
  const contextOf = await loadContexts(tx, workspaceIds, now);
  const reread = keepHistory ? domains : await rereadTimelines(tx, domains);
  const judged = domains.map((domain, index) =>
    judgeRow(domain, contextOf(domain.workspaceId), { from: reread[index], deferFor: connectionId }),
  );
  applyVerdicts(tx, judged);
  if (!keepHistory) dropUnusedDomains(tx, ids);
}

/**
 * Lets go of a deleted connection's domains, in the caller's transaction. With `keepHistory` they stay findable with
 * their timelines, outside the portfolio; without it, what the connection said is removed.
 */
export async function forgetConnection(
  tx: Transaction,
  connectionId: string,
  { keepHistory }: { keepHistory: boolean },
): Promise<void> {
  // Test events and reminders make no holding, so only the timeline knows every domain that has to be cleared.
  const { rows } = await tx.query<{ id: string }>(
    `SELECT id FROM "Domain" WHERE id IN
       (SELECT "domainId" FROM "${keepHistory ? "Holding" : "TimelineEntry"}" WHERE "connectionId" = $1)
     ORDER BY "workspaceId", name`,
    [connectionId],
  );
  for (let start = 0; start < rows.length; start += BATCH) {
    const ids = rows.slice(start, start + BATCH).map(({ id }) => id);
    await forgetBatch(tx, connectionId, ids, keepHistory);
  }
}

import { problemEventOf } from "@/lib/core/events/problem-events";
import { recordProblemEvents } from "@/lib/core/events/record";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { applyVerdicts, judgeRow } from "@/lib/core/state/apply";
import { loadContexts } from "@/lib/core/state/context.sql";
import { LOCK_IN_ORDER, lockDomainsById } from "@/lib/core/state/domains.sql";
import { pool } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";

const BATCH = 500;

async function reviewBatch(tx: Transaction, workspaceId: string, now: Date): Promise<number> {
  const { rows } = await tx.query<{ id: string }>(
    `SELECT id FROM "Domain" WHERE "reviewAt" <= $2 AND "workspaceId" = $1 LIMIT ${BATCH}`,
    [workspaceId, now],
  );
  const context = (await loadContexts(tx, [workspaceId], now))(workspaceId);
  const domains = await lockDomainsById(
    tx,
    rows.map(({ id }) => id),
  );
  const { news } = applyVerdicts(
    tx,
    domains.map((domain) => judgeRow(domain, context, {})),
  );
  await recordProblemEvents(
    tx,
    news.map((one) => problemEventOf(one, now)),
  );
  signal("domains", workspaceId, tx);
  return rows.length;
}

/** Opens, worsens and resolves the problems that time alone changes, and tells of them. A rebuild does its own. */
export async function reviewDueDomains(now: Date, stopping?: AbortSignal): Promise<void> {
  for (let more = true; more && !stopping?.aborted;) {
    const { rows } = await pool().query<{ workspaceId: string }>(
      `SELECT DISTINCT "workspaceId" FROM "Domain"
       WHERE "reviewAt" <= $1 AND "workspaceId" NOT IN (SELECT "workspaceId" FROM "StateRebuild")`,
      [now],
    );
    more = false;
    for (const { workspaceId } of rows)
      if ((await withWorkspaceLock(workspaceId, (tx) => reviewBatch(tx, workspaceId, now))) === BATCH) more = true;
  }
}

/** A sync is evidence even where it finds no difference: these domains are judged by when their list was last read. */
export async function reviewAfterSync(workspaceId: string, connectionId: string): Promise<void> {
  const now = new Date();
  await withWorkspaceLock(workspaceId, (tx) =>
    tx.query(
      `UPDATE "Domain" SET "reviewAt" = $3 WHERE id IN (
         SELECT d.id FROM "Domain" d WHERE d."workspaceId" = $1 AND d."connectionId" = $2 AND d.id IN (
           SELECT "domainId" FROM "Problem" WHERE "workspaceId" = $1 AND "closedAt" IS NULL AND kind = 'overdue'
           UNION ALL
           SELECT file."domainId" FROM "Holding" file JOIN "Holding" own USING ("domainId")
           WHERE file."connectionId" = '' AND own."connectionId" = $2 AND file."expiresOn" > coalesce(own."expiresOn", own."renewBy"))
         ${LOCK_IN_ORDER})`,
      [workspaceId, connectionId, now],
    ),
  );
  await reviewDueDomains(now);
}

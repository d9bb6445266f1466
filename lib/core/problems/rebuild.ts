import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { judgeRow } from "@/lib/core/state/apply";
import { loadContexts } from "@/lib/core/state/context.sql";
import { correctedEntry } from "@/lib/core/state/correct-entry";
import { lockDomainsById, saveDomains } from "@/lib/core/state/domains.sql";
import { readEntriesWithPayloads, rereadTimelines, updateEntries } from "@/lib/core/state/timeline.sql";
import type { StateRebuild } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";
import { plural } from "@/lib/shared/text/strings";
import { announceDeferred, raiseSummary } from "./summary";
import { countDeferred, REBUILD } from "./summary.sql";

// When a release corrects a rule, its migration adds a StateRebuild row. The workspace's domains are then judged again
// from their timelines, a batch to a transaction, so live events go on between batches and a restart loses nothing.

const BATCH = 250;

async function rebuildDomains(tx: Transaction, workspaceId: string, ids: string[]): Promise<void> {
  const domains = await lockDomainsById(tx, ids);
  for await (const entries of readEntriesWithPayloads(tx, ids))
    updateEntries(
      tx,
      entries.flatMap((entry) => correctedEntry(entry) ?? []),
    );
  const context = (await loadContexts(tx, [workspaceId], new Date()))(workspaceId);
  const reread = await rereadTimelines(tx, domains);
  // Nothing new has happened to these domains, so every snooze and dismissal stays.
  saveDomains(
    tx,
    domains.map((domain, index) => judgeRow(domain, context, { from: reread[index], deferFor: REBUILD })),
  );
}

async function finish(tx: Transaction, { workspaceId, done, startedAt }: StateRebuild): Promise<void> {
  await tx.stateRebuild.delete({ where: { workspaceId } });
  // Lists may have been misread too, and only a sync reads them again.
  await tx.domainSync.updateMany({ where: { connection: { workspaceId } }, data: { requested: true } });
  signal("connections", workspaceId, tx);
  if ((await countDeferred(tx, workspaceId, REBUILD)).open === 0) return announceDeferred(tx, workspaceId, REBUILD);
  await raiseSummary(tx, REBUILD, {
    workspaceId,
    connectionId: null,
    provider: "herald",
    type: "herald.problem_summary",
    dedupeKey: `${REBUILD} ${startedAt.getTime()}`,
    category: "account",
    summary: `After an upgrade, Herald checked ${plural(done, "domain")} again`,
  });
}

async function rebuildBatch(tx: Transaction, workspaceId: string): Promise<void> {
  // Read under the lock, as another worker may just have moved it on.
  const rebuild = await tx.stateRebuild.findUnique({ where: { workspaceId } });
  if (!rebuild) return;
  const domains = await tx.domain.findMany({
    where: { workspaceId, name: { gt: rebuild.after } },
    select: { id: true, name: true },
    orderBy: { name: "asc" },
    take: BATCH,
  });
  signal("domains", workspaceId, tx);
  const last = domains.at(-1);
  if (!last) return finish(tx, rebuild);
  await rebuildDomains(
    tx,
    workspaceId,
    domains.map(({ id }) => id),
  );
  const done = rebuild.done + domains.length;
  const progress = { after: last.name, done, total: Math.max(rebuild.total, done) };
  await tx.stateRebuild.update({ where: { workspaceId }, data: progress });
}

/** Does one batch of each rebuild, and says whether there was any. */
export async function continueRebuilds(): Promise<boolean> {
  const rebuilds = await db().stateRebuild.findMany({ select: { workspaceId: true } });
  for (const { workspaceId } of rebuilds) await withWorkspaceLock(workspaceId, (tx) => rebuildBatch(tx, workspaceId));
  return rebuilds.length > 0;
}

import type { Queue } from "@/lib/providers/types";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { sendAcks } from "./acks";
import { openBacklogBatch, closeBacklog, isOld } from "./backlog";
import { storeItems, idsOf, keyOf, markItems, notYetStored } from "./items.sql";
import { pagesOf, type PollRun } from "./poll-run";

/** The column is a 32-bit integer, whatever a provider claims. */
const MAX_DEPTH = 2 ** 31 - 1;

interface QueueCounts {
  /** Events on the queue, as the provider counts them. */
  total: number;
  /** Those that it showed, and how many different ones they were. */
  shown: number;
  distinct: number;
  /** Those that were not stored before. */
  fresh: number;
}

/** Stores everything that the provider shows without an ACK. */
async function storeVisibleItems(run: PollRun, queue: Queue): Promise<QueueCounts> {
  const { connection } = run;
  const keys = new Set<string>();
  const seen = { total: 0, shown: 0, fresh: 0 };
  for await (const page of pagesOf(run, queue.waiting())) {
    const fresh = await notYetStored(connection.id, page.items);
    const hasOld = fresh.some((item) => isOld(connection, item));
    const batchId = hasOld ? await openBacklogBatch(connection, page) : undefined;
    const sorted = fresh.map((item) => (isOld(connection, item) ? { ...item, batchId } : item));
    await storeItems(connection, sorted, "waiting");
    if (fresh.length < page.items.length) await markItems(connection.id, idsOf(page.items), "waiting");
    for (const item of page.items) keys.add(keyOf(item));
    seen.total = Math.min(Math.trunc(page.total), MAX_DEPTH);
    seen.shown += page.items.length;
    seen.fresh += fresh.length;
  }
  return { ...seen, distinct: keys.size };
}

/** Stores and acknowledges until the queue is empty, or what is left cannot be reached. */
export async function drain(run: PollRun, queue: Queue): Promise<void> {
  const { id, workspaceId } = run.connection;
  for (let before = Infinity; ;) {
    const { total, shown, distinct, fresh } = await storeVisibleItems(run, queue);
    const acked = await sendAcks(run, queue);
    // A provider that takes ACKs and keeps the events would otherwise be asked for ever.
    const moving = acked > 0 && (fresh > 0 || total < before);
    const again = moving && total > distinct;
    const queueDepth = Math.max(total - acked, 0);
    await db().connection.update({
      where: { id },
      data: { queueDepth, unseen: again ? undefined : Math.max(total - shown, 0) },
    });
    if (!again) return closeBacklog(run.connection);
    await signal("connections", workspaceId);
    before = total;
  }
}

/** Between polls: sends the ACKs that have come due, and reads on if they bring unseen events into view. */
export async function catchUp(run: PollRun, queue: Queue): Promise<void> {
  const { id, unseen, queueDepth } = run.connection;
  const acked = await sendAcks(run, queue);
  if (acked === 0) return;
  if (unseen > 0) return drain(run, queue);
  await db().connection.update({ where: { id }, data: { queueDepth: Math.max((queueDepth ?? 0) - acked, 0) } });
}

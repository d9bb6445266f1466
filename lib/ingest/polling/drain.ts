import type { Queue } from "@/lib/providers/types";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { sendAcks } from "./acks";
import { backlogBatchOf, closeBacklog, isOld } from "./backlog";
import { storeItems, idsOf, keyOf, markItems, notYetStored } from "./items.sql";
import { pagesOf, type PollRun } from "./poll-run";

/** The column is a 32-bit integer, whatever a provider claims. */
const MAX_DEPTH = 2 ** 31 - 1;

interface Look {
  /** Events at the provider, those shown of them, the distinct ones of those, and the ones not held before. */
  total: number;
  shown: number;
  distinct: number;
  fresh: number;
}

/** Stores everything that the provider shows without an ACK. */
async function look(visit: PollRun, queue: Queue): Promise<Look> {
  const { connection } = visit;
  const keys = new Set<string>();
  const seen = { total: 0, shown: 0, fresh: 0 };
  for await (const page of pagesOf(visit, queue.waiting())) {
    const fresh = await notYetStored(connection.id, page.items);
    const batchId = fresh.length > 0 ? await backlogBatchOf(connection, page) : undefined;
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
export async function drain(visit: PollRun, queue: Queue): Promise<void> {
  const { id, workspaceId } = visit.connection;
  for (let before = Infinity; ;) {
    const { total, shown, distinct, fresh } = await look(visit, queue);
    const acked = await sendAcks(visit, queue);
    // A provider that takes ACKs and keeps the events would otherwise be asked for ever.
    const moving = acked > 0 && (fresh > 0 || total < before);
    const again = moving && total > distinct;
    const queueDepth = Math.max(total - acked, 0);
    await db().connection.update({
      where: { id },
      data: { queueDepth, unseen: again ? undefined : Math.max(total - shown, 0) },
    });
    if (!again) return closeBacklog(visit.connection);
    await signal("connections", workspaceId);
    before = total;
  }
}

/** Between polls: sends the ACKs that have come due, and reads on if they bring unseen events into view. */
export async function catchUp(visit: PollRun, queue: Queue): Promise<void> {
  const { id, unseen, queueDepth } = visit.connection;
  const acked = await sendAcks(visit, queue);
  if (acked === 0) return;
  if (unseen > 0) return drain(visit, queue);
  await db().connection.update({ where: { id }, data: { queueDepth: Math.max((queueDepth ?? 0) - acked, 0) } });
}

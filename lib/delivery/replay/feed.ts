import { eventFilter } from "@/lib/core/events/filter";
import type { Replay } from "@/lib/generated/prisma/client";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { SECOND } from "@/lib/shared/text/dates";
import { lockReplays, queueDeliveries } from "./queue.sql";
import { missedWhere, nextSelected, pairWithDestinations, type Pair, type Plan } from "./select";

/** As many as one mail or chat message holds. */
export const BATCH_EVENTS = 2000;
const BATCH_DELIVERIES = 20_000;

function planOf(replay: Replay): Plan {
  const { ids, filter } = replay.selection as { ids?: string[]; filter?: unknown };
  return { ...replay, selection: ids ? { ids } : { filter: eventFilter.parse(filter) } };
}

async function stillMissed(tx: Transaction, destinationIds: string[], since: Date, pairs: Pair[]): Promise<Pair[]> {
  const missed = await tx.delivery.findMany({
    where: { ...missedWhere(destinationIds, since), eventId: { in: pairs.map(({ eventId }) => eventId) } },
    select: { eventId: true },
  });
  const eventIds = new Set(missed.map(({ eventId }) => eventId));
  return pairs.filter(({ eventId }) => eventIds.has(eventId));
}

/** Queues a replay's next events. Its place moves in the same transaction, so a restart repeats and loses nothing. */
export async function feedBatch(replay: Replay): Promise<void> {
  const { id, workspaceId, destinationIds, missedSince, queued, lastEventId, lastOccurredAt } = replay;
  const plan = planOf(replay);
  const size = Math.min(BATCH_EVENTS, Math.ceil(BATCH_DELIVERIES / destinationIds.length));
  const place = lastEventId && lastOccurredAt ? { id: lastEventId, occurredAt: lastOccurredAt } : undefined;
  const events = await nextSelected(plan, size, place);
  const pairs = await pairWithDestinations(plan, events);
  const last = events.at(-1);
  await inTransaction(async (tx) => {
    await lockReplays(tx, workspaceId);
    const { count } = await tx.replay.updateMany({
      // No longer so if it was cancelled, or another process has queued this batch.
      where: { id, queueing: true, queued },
      data: {
        queued: queued + events.length,
        queueing: events.length === size,
        lastEventId: last?.id,
        lastOccurredAt: last?.occurredAt,
      },
    });
    if (count === 0) return;
    await queueDeliveries(tx, replay, missedSince ? await stillMissed(tx, destinationIds, missedSince, pairs) : pairs);
    signal("deliveries", workspaceId, tx);
  });
}

async function feedToEnd(id: string, stopping: AbortSignal): Promise<void> {
  while (!stopping.aborted) {
    const replay = await db().replay.findUnique({ where: { id, queueing: true } });
    if (!replay) return;
    await feedBatch(replay);
  }
}

/** More at once would take the database connections that live events need. */
const AT_ONCE = 3;

export const feedReplays: Task = {
  name: "feed replays",
  everyMs: 2 * SECOND,
  wakeOn: ["replays"],
  async run({ spawn, stopping }) {
    const where = { queueing: true };
    for (const { id } of await db().replay.findMany({
      where,
      select: { id: true },
      orderBy: { id: "asc" },
      take: AT_ONCE,
    }))
      spawn(id, () => withLease(`feed ${id}`, (lost) => feedToEnd(id, AbortSignal.any([stopping, lost]))));
  },
};

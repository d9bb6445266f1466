import type { Destination } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction } from "@/lib/infra/db/transaction";
import { log } from "@/lib/infra/runtime/log";
import { alertQuarantine } from "./health";
import { leaseDue, release, type Claimed } from "./queue.sql";

/** How many deliveries may be tried together, by how many of their tries never ended. After the last, it fails. */
const BATCH_SIZES = [Infinity, Infinity, 20, 1, 1];

function batchSize({ unfinishedTries }: Claimed): number {
  return BATCH_SIZES[unfinishedTries] ?? 0;
}

async function quarantine(destination: Destination, deliveries: Claimed[]): Promise<void> {
  const ids = deliveries.map(({ id }) => id);
  const cause = `Herald stopped unexpectedly ${BATCH_SIZES.length} times while sending this, so it is not tried again.`;
  log.error({ deliveryIds: ids }, cause);
  await inTransaction(async (tx) => {
    await alertQuarantine(tx, destination, cause);
    await tx.delivery.updateMany({
      where: { id: { in: ids }, status: "pending" },
      data: { status: "failed", cause, finishedAt: new Date(), leaseUntil: null, unfinishedTries: 0 },
    });
    signal("deliveries", destination.workspaceId, tx);
  });
}

/** Releases the claimed deliveries that are not among `kept`. */
export async function keepOnly(claimed: Claimed[], kept: Claimed[]): Promise<Claimed[]> {
  const keep = new Set(kept);
  await release(claimed.filter((delivery) => !keep.has(delivery)));
  return kept;
}

/**
 * Takes the next deliveries to try. Those that were being sent when a process died are tried in smaller and smaller
 * batches, so that the one that kills it ends up alone and fails, and the others are sent.
 */
export async function claim(destination: Destination, limit: number): Promise<Claimed[]> {
  for (;;) {
    const leased = await leaseDue(destination.id, limit);
    const fatal = leased.filter((delivery) => batchSize(delivery) === 0);
    if (fatal.length > 0) await quarantine(destination, fatal);
    const usable = leased.filter((delivery) => batchSize(delivery) > 0);
    const [first] = usable;
    if (first) {
      const size = batchSize(first);
      return keepOnly(usable, usable.filter((other) => batchSize(other) === size).slice(0, size));
    }
    if (fatal.length === 0) return [];
  }
}

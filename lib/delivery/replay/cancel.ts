import { ApiError } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { maySendTo } from "@/lib/shared/model/destination-access";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { plural } from "@/lib/shared/text/strings";
import { lockReplays } from "./queue.sql";
import { getReplay, RUNNING } from "./read";
import type { ApiReplay } from "./schemas";

/** Stops a replay. Deliveries that were never tried are deleted. The others stay in the log as skipped. */
export async function cancelReplay(actor: Actor, id: string): Promise<ApiReplay> {
  const { kind, count, destinationIds } = await getReplay(actor, id);
  const targets = await db().destination.findMany({ where: { id: { in: destinationIds } }, select: { ownerId: true } });
  if (targets.length > 0 && !targets.some((target) => maySendTo(actor, target)))
    throw new ApiError("forbidden", "This goes only to someone else's personal destination. Ask them or an admin.");
  await inTransaction(async (tx) => {
    await lockReplays(tx, actor.workspaceId);
    const now = new Date();
    const stopped = await tx.replay.updateMany({
      where: { id, ...RUNNING },
      data: { cancelledAt: now, queueing: false },
    });
    if (stopped.count === 0) return;
    const pending = { replayId: id, status: "pending" };
    await tx.delivery.deleteMany({ where: { ...pending, attemptCount: 0, leaseUntil: null } });
    await tx.delivery.updateMany({
      where: pending,
      data: { status: "skipped", cause: `${actor.name} cancelled the ${kind}.`, finishedAt: now },
    });
    await audit(tx, actor, "replay.cancelled", `Cancelled a ${kind} of ${plural(count, "event")}`, id);
    signal("deliveries", actor.workspaceId, tx);
  });
  return getReplay(actor, id);
}

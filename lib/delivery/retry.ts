import { ApiError } from "@/lib/api/errors";
import { audit } from "@/lib/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { findSendable } from "@/lib/destinations/read";
import { db } from "@/lib/server/database";
import { signal } from "@/lib/server/signals";
import { getDelivery } from "./read";
import type { ApiDeliveryDetail } from "./shape";
import { PRIORITY } from "./vocabulary";

/** Makes a delivery due now, under the same id. It is the scheduled retry moved forward, so success leaves none. */
export async function retryDelivery(actor: Actor, id: string): Promise<ApiDeliveryDetail> {
  const { destinationId, event } = await getDelivery(actor, id);
  const { name } = await findSendable(actor, destinationId);
  await db().$transaction(async (tx) => {
    await tx.destination.updateMany({ where: { id: destinationId }, data: { heldUntil: null } });
    const { count } = await tx.delivery.updateMany({
      where: { id, status: { not: "succeeded" }, replacedById: null },
      data: { status: "pending", priority: PRIORITY.live, dueAt: new Date(), finishedAt: null },
    });
    if (count === 0)
      throw new ApiError(
        "conflict",
        "This was already delivered or sent again. Replay the event to send it once more.",
      );
    await audit(tx, actor, "delivery.retried", `Retried “${event.summary}” to “${name}”`, id);
    await signal("deliveries", actor.workspaceId, tx);
  });
  return getDelivery(actor, id);
}

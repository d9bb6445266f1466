import { ApiError } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { findSendable } from "@/lib/delivery/destinations/read";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { getDelivery } from "@/lib/delivery/queue/read";
import type { ApiDeliveryDetail } from "@/lib/delivery/queue/schemas";
import { PRIORITY } from "@/lib/shared/model/deliveries";

/** Makes a delivery due now, under the same id. It is the scheduled retry moved forward, so success leaves none. */
export async function retryDelivery(actor: Actor, id: string): Promise<ApiDeliveryDetail> {
  const { destinationId, event } = await getDelivery(actor, id);
  const { name } = await findSendable(actor, destinationId);
  await inTransaction(async (tx) => {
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
    signal("deliveries", actor.workspaceId, tx);
  });
  return getDelivery(actor, id);
}

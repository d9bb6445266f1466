import type { Destination, Prisma } from "@/lib/generated/prisma/client";
import { nextDigestAt } from "@/lib/core/events/routing/digest-time";
import type { Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";

/** Keeps what a turned-off destination was owed as skipped, for Recover. */
export async function skipPending(tx: Transaction, { id, workspaceId, pausedAt }: Destination): Promise<void> {
  const cause = pausedAt ? "The destination was paused after days of failure." : "The destination was turned off.";
  await tx.delivery.updateMany({
    where: { destinationId: id, status: "pending" },
    data: { status: "skipped", cause, finishedAt: new Date() },
  });
  signal("deliveries", workspaceId, tx);
}

/** Brings waiting retries forward, for when whatever failed has probably been fixed. */
export async function retryNow(
  tx: Transaction,
  workspaceId: string,
  where: Prisma.DestinationWhereInput,
): Promise<void> {
  const now = new Date();
  await tx.destination.updateMany({ where: { ...where, workspaceId }, data: { heldUntil: null } });
  await tx.delivery.updateMany({
    where: { destination: { ...where, workspaceId }, status: "pending", attemptCount: { gt: 0 }, dueAt: { gt: now } },
    data: { dueAt: now },
  });
  signal("deliveries", workspaceId, tx);
}

/** Moves what is held for a digest to the destination's new schedule. */
export async function rescheduleDigest(tx: Transaction, destination: Destination): Promise<void> {
  const { id, workspaceId, schedule } = destination;
  const { timeZone } = await tx.workspace.findUniqueOrThrow({ where: { id: workspaceId } });
  const now = new Date();
  await tx.delivery.updateMany({
    where: { destinationId: id, status: "pending", origin: "live", attemptCount: 0, dueAt: { gt: now } },
    data: { dueAt: schedule === "instant" ? now : nextDigestAt(destination, timeZone, now) },
  });
  signal("deliveries", workspaceId, tx);
}

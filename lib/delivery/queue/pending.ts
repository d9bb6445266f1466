import { nextDigestAt } from "@/lib/core/events/routing/digest-time";
import type { Destination, Prisma } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";

function waitingForDigest(now: Date): Prisma.DeliveryWhereInput {
  return { status: "pending", origin: "live", attemptCount: 0, dueAt: { gt: now } };
}

/**
 * Marks the pending deliveries of a destination that is off as skipped, so that Recover can send them. A digest keeps
 * waiting for its hour, as the destination may be on again by then.
 */
export async function skipPending(
  tx: Transaction,
  { id, workspaceId, pausedAt, schedule }: Destination,
): Promise<void> {
  const cause = pausedAt ? "The destination was paused after it failed." : "The destination was turned off.";
  const now = new Date();
  await tx.delivery.updateMany({
    where: { destinationId: id, status: "pending", NOT: schedule === "instant" ? undefined : waitingForDigest(now) },
    data: { status: "skipped", cause, finishedAt: now },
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

/** Moves a waiting digest to the next time in the destination's schedule. */
export async function rescheduleDigest(tx: Transaction, destination: Destination): Promise<void> {
  const { id, workspaceId, schedule } = destination;
  const { timeZone } = await tx.workspace.findUniqueOrThrow({ where: { id: workspaceId } });
  const now = new Date();
  await tx.delivery.updateMany({
    where: { destinationId: id, ...waitingForDigest(now) },
    data: { dueAt: schedule === "instant" ? now : nextDigestAt(destination, timeZone, now) },
  });
  signal("deliveries", workspaceId, tx);
}

/** For a change of the workspace's time zone. */
export async function rescheduleDigests(tx: Transaction, workspaceId: string): Promise<void> {
  const destinations = await tx.destination.findMany({ where: { workspaceId, schedule: { not: "instant" } } });
  for (const destination of destinations) await rescheduleDigest(tx, destination);
}

import type { Destination } from "@/lib/generated/prisma/client";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { fromNow, MINUTE, SECOND } from "@/lib/shared/text/dates";
import { findToEscalate, withdrawEscalations } from "./escalation.sql";

async function escalateTo(destination: Destination): Promise<void> {
  const { id: destinationId, workspaceId, escalatingSince, escalateAfterMinutes } = destination;
  if (!escalatingSince || !escalateAfterMinutes) return;
  if (await withdrawEscalations(destination)) await signal("deliveries", workspaceId);
  const ids = await findToEscalate(destination, escalatingSince, fromNow(-escalateAfterMinutes * MINUTE));
  if (ids.length === 0) return;
  await inTransaction(async (tx) => {
    await tx.event.updateMany({ where: { id: { in: ids }, escalatedAt: null }, data: { escalatedAt: new Date() } });
    const delivery = { workspaceId, destinationId, origin: "escalation", status: "pending" };
    await tx.delivery.createMany({ data: ids.map((eventId) => ({ ...delivery, id: newId("dlv"), eventId })) });
    signal("deliveries", workspaceId, tx);
  });
}

/** Sends critical events that nobody has dealt with in time to each destination that asks for them, once. */
export async function escalateDue(): Promise<void> {
  const destinations = await db().destination.findMany({ where: { escalateAfterMinutes: { not: null } } });
  if (destinations.length === 0) return;
  await withLease("escalate", async (lost) => {
    for (const destination of destinations) if (!lost.aborted) await escalateTo(destination);
  });
}

export const escalateEvents: Task = { name: "escalate events", everyMs: 15 * SECOND, run: escalateDue };

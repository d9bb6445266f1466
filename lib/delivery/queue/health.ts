import { KIND_NAMES } from "@/lib/shared/model/destinations";
import { kindOf } from "@/lib/delivery/channels/stored";
import { raiseEvents, type HeraldEvent } from "@/lib/core/events/raise";
import type { Destination } from "@/lib/generated/prisma/client";
import { db, pool } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { DAY, fromNow, MINUTE, SECOND } from "@/lib/shared/text/dates";
import { skipPending } from "./pending";

const FLAG_AFTER = 30 * MINUTE;
const PAUSE_AFTER = 3 * DAY;
// Two failures days apart, with nothing sent between them, do not show that it was down all that time.
const MIN_ATTEMPTS_FOR_ALERT = 5;

export async function recordSuccess({ id, workspaceId, failingSince, lastSuccessAt }: Destination): Promise<void> {
  if (!failingSince && lastSuccessAt && lastSuccessAt > fromNow(-SECOND)) return;
  await db().destination.updateMany({
    where: { id },
    data: { lastSuccessAt: new Date(), failingSince: null, lastError: null },
  });
  if (failingSince || !lastSuccessAt) await signal("destinations", workspaceId);
}

function news(destination: Destination, failingSince: Date, error: string): Omit<HeraldEvent, "type" | "summary"> {
  return {
    workspaceId: destination.workspaceId,
    connectionId: null,
    provider: "herald",
    about: destination.id,
    dedupeKey: `${destination.id} ${failingSince.toISOString()}`,
    category: "account",
    outcome: "failed",
    severity: "warning",
    details: [
      { label: "Destination", value: `${destination.name} (${KIND_NAMES[kindOf(destination).id]})` },
      { label: "Last error", value: error },
      { label: "What to do", value: "Fix it under Destinations, then choose Recover to send what it missed." },
    ],
    payload: { destinationId: destination.id, failingSince: failingSince.toISOString() },
  };
}

async function pause(destination: Destination, failingSince: Date, error: string): Promise<void> {
  const summary = `Herald paused the destination “${destination.name}” after three days of failure`;
  await inTransaction(async (tx) => {
    await raiseEvents([{ ...news(destination, failingSince, error), type: "herald.destination_paused", summary }], tx);
    await tx.query(`UPDATE "Destination" SET enabled = false, "pausedAt" = now() WHERE id = $1`, [destination.id]);
    signal("destinations", destination.workspaceId, tx);
  });
  await inTransaction((tx) => skipPending(tx, { ...destination, pausedAt: new Date() }));
}

/** Flags a destination at once, tells the others after half an hour, and pauses it after three days. */
export async function recordFailure(destination: Destination, error: string, attempts: number): Promise<void> {
  const { rows } = await pool().query<{ failingSince: Date }>(
    `UPDATE "Destination" SET "failingSince" = coalesce("failingSince", now()), "lastError" = $2
     WHERE id = $1 AND enabled RETURNING "failingSince"`,
    [destination.id, error],
  );
  const failingSince = rows[0]?.failingSince;
  if (error !== destination.lastError) await signal("destinations", destination.workspaceId);
  if (!failingSince || failingSince > fromNow(-FLAG_AFTER) || attempts < MIN_ATTEMPTS_FOR_ALERT) return;
  if (failingSince <= fromNow(-PAUSE_AFTER)) return pause(destination, failingSince, error);
  const summary = `Notifications are not reaching the destination “${destination.name}”`;
  await raiseEvents([{ ...news(destination, failingSince, error), type: "herald.destination_failing", summary }]);
}

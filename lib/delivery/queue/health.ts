import { KIND_NAMES } from "@/lib/shared/model/destinations";
import { kindOf } from "@/lib/delivery/channels/stored";
import type { SendResult } from "@/lib/delivery/channels/types";
import { raiseEvents, type HeraldEvent } from "@/lib/core/events/raise";
import type { Destination } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { DAY, fromNow, MINUTE, SECOND } from "@/lib/shared/text/dates";
import { storable } from "@/lib/shared/text/strings";
import { markFailing } from "./health.sql";
import { skipPending } from "./pending";

const ALERT_AFTER = 30 * MINUTE;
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

function alertAbout(
  destination: Destination,
  failingSince: Date,
  error: string,
): Omit<HeraldEvent, "type" | "summary"> {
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
      {
        label: "What to do",
        value: "Fix it under Destinations, turn it on if it is paused, then choose Recover to send what it missed.",
      },
    ],
    payload: { destinationId: destination.id, failingSince: failingSince.toISOString() },
  };
}

async function pause(destination: Destination, failingSince: Date, error: string, why: string): Promise<void> {
  const summary = `Herald paused the destination “${destination.name}” ${why}`;
  const alert = alertAbout(destination, failingSince, error);
  const pausedAt = new Date();
  await inTransaction(async (tx) => {
    await raiseEvents([{ ...alert, type: "herald.destination_paused", summary }], tx);
    await tx.destination.updateMany({ where: { id: destination.id }, data: { enabled: false, pausedAt } });
    signal("destinations", destination.workspaceId, tx);
  });
  await inTransaction((tx) => skipPending(tx, { ...destination, pausedAt }));
}

/** Marks a destination as failing at once, raises an alert after half an hour, and pauses it after three days. */
export async function recordFailure(destination: Destination, sent: SendResult, attempts: number): Promise<void> {
  const error = storable(sent.error ?? "");
  const failingSince = await markFailing(destination.id, error);
  if (error !== destination.lastError) await signal("destinations", destination.workspaceId);
  if (!failingSince) return;
  if (sent.gone) return pause(destination, failingSince, error, "because its address no longer exists");
  // Refused logins are kept few on purpose, so no one delivery collects many attempts.
  const keepsFailing = sent.loginRefused === true || attempts >= MIN_ATTEMPTS_FOR_ALERT;
  if (!keepsFailing || failingSince > fromNow(-ALERT_AFTER)) return;
  if (failingSince <= fromNow(-PAUSE_AFTER) && attempts >= MIN_ATTEMPTS_FOR_ALERT)
    return pause(destination, failingSince, error, "after three days of failure");
  const summary = `Notifications are not reaching the destination “${destination.name}”`;
  await raiseEvents([{ ...alertAbout(destination, failingSince, error), type: "herald.destination_failing", summary }]);
}

/** Tells the others, at most once a day, that Herald gave up on a delivery that kept killing the process. */
export async function alertQuarantine(tx: Transaction, destination: Destination, cause: string): Promise<void> {
  const now = new Date();
  const alert = {
    ...alertAbout(destination, now, cause),
    dedupeKey: `${destination.id} quarantine ${now.toISOString().slice(0, 10)}`,
    summary: `Herald could not send a notification to the destination “${destination.name}”`,
  };
  await raiseEvents([{ ...alert, type: "herald.destination_failing" }], tx);
}

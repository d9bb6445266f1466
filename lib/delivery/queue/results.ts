import type { Destination } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { storable } from "@/lib/shared/text/strings";
import { retryDelay } from "./backoff";
import type { Sent } from "./channel";
import { recordFailure, recordSuccess } from "./health";
import { pauseMailServer } from "./health.sql";
import { settle, type Claimed, type Settlement } from "./queue.sql";
import { replaceEarlier } from "./replace.sql";

/** One request or mail, and the deliveries that it carried. */
export interface Tried {
  deliveries: Claimed[];
  sent: Sent;
}

// A Retry-After can be a day. Only the delivery that got it waits that long.
const LONGEST_DESTINATION_WAIT = HOUR;

function settlementsOf({ deliveries, sent }: Tried, now: number): Settlement[] {
  const { outcome, at, durationMs, reply, retryAfterMs } = sent;
  const attempt = { at, durationMs, reply, statusCode: sent.status, error: sent.error && storable(sent.error) };
  // Shared, so that what was one message is retried as one.
  const random = Math.random();
  const firstId = newId("att");
  return deliveries.map(({ id, attemptCount, createdAt }, index) => {
    const own =
      index === 0
        ? { attemptId: firstId, request: sent.request }
        : { attemptId: newId("att"), requestAttemptId: firstId };
    const base = { ...attempt, ...own, id, retried: attemptCount > 0 };
    if (outcome !== "failed") return { ...base, status: outcome };
    const delay = retryDelay({ attempts: attemptCount + 1, ageMs: now - createdAt.getTime(), retryAfterMs, random });
    if (delay === undefined) return { ...base, status: "failed" };
    return { ...base, status: "pending", dueAt: new Date(now + delay) };
  });
}

/** Stores the results of a round of sending, and what it says about the destination. */
export async function recordResults(destination: Destination, round: readonly Tried[]): Promise<void> {
  if (round.length === 0) return;
  const now = Date.now();
  const settlements = round.flatMap((tried) => settlementsOf(tried, now));
  const failures = round.filter(({ sent }) => sent.outcome === "failed");
  const wait = Math.min(Math.max(0, ...failures.map(({ sent }) => sent.retryAfterMs ?? 0)), LONGEST_DESTINATION_WAIT);
  if (wait > 0)
    await db().destination.updateMany({ where: { id: destination.id }, data: { heldUntil: fromNow(wait) } });
  if (failures.some(({ sent }) => sent.loginRefused)) await pauseMailServer(destination);
  await settle(settlements);
  const arrived = round.flatMap(({ sent, deliveries }) => (sent.outcome === "succeeded" ? deliveries : []));
  const replayed = arrived.filter(({ origin }) => origin === "replay").map(({ id }) => id);
  await replaceEarlier(db(), replayed);

  const failure = (failures.find(({ sent }) => sent.gone) ?? failures.at(-1))?.sent;
  if (round.some(({ sent }) => sent.outcome === "succeeded")) await recordSuccess(destination);
  else if (failure) {
    const attempts = failures.flatMap(({ deliveries }) => deliveries.map(({ attemptCount }) => attemptCount + 1));
    await recordFailure(destination, failure, Math.max(...attempts));
  }
  await signal("deliveries", destination.workspaceId);
}

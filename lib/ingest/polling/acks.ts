import { ProviderError } from "@/lib/providers/errors";
import type { Queue } from "@/lib/providers/types";
import { signal } from "@/lib/infra/db/signals";
import { fromNow } from "@/lib/shared/text/dates";
import { backoffMs } from "./backoff";
import { dueAcks, failAcks, markItems, type DueAck } from "./items.sql";
import { callProvider, requireUnchanged, type PollRun } from "./poll-run";

const ACK_BATCH = 100;
/** This many failures in a row say that the fault is the provider's and not one event's. */
const FAILURES_IN_A_ROW = 5;

async function postpone({ connection }: PollRun, acks: readonly DueAck[], error: ProviderError): Promise<void> {
  const failures = acks.reduce((most, { attempts }) => Math.max(most, attempts), 0) + 1;
  const retryAt = fromNow(backoffMs(error, { failures, pollSeconds: connection.pollSeconds }));
  const ids = acks.map(({ id }) => id);
  await failAcks(connection.id, ids, error.message, retryAt);
}

/** Sends a batch of ACKs, and gives the number that went through. */
async function sendBatch(run: PollRun, queue: Queue, batch: readonly DueAck[]): Promise<number> {
  const { id: connectionId, workspaceId } = run.connection;
  const done: string[] = [];
  let inARow = 0;
  let general: ProviderError | undefined;
  try {
    for (const ack of batch) {
      try {
        await callProvider(run, () => queue.ack(ack.id));
        done.push(ack.id);
        inARow = 0;
      } catch (error) {
        // A rate limit concerns every call, so the whole connection backs off.
        if (!(error instanceof ProviderError) || error.failure === "rate_limit") throw error;
        if (error.failure === "credentials" || error.retryAfterMs || ++inARow >= FAILURES_IN_A_ROW) {
          general = error;
          break;
        }
        await postpone(run, [ack], error);
      }
    }
  } finally {
    // Should this be lost in a crash, the ACKs are sent again and the provider no longer knows their ids.
    await markItems(connectionId, done, "done");
  }
  if (general) await postpone(run, await dueAcks(connectionId, null), general);
  await signal("events", workspaceId);
  return done.length;
}

/** Sends the provider every ACK that is due, and gives the number of events that left its queue. */
export async function sendAcks(run: PollRun, queue: Queue): Promise<number> {
  let total = 0;
  for (;;) {
    const batch = await dueAcks(run.connection.id, ACK_BATCH);
    if (batch.length === 0) return total;
    await requireUnchanged(run);
    const done = await sendBatch(run, queue, batch);
    total += done;
    if (done === 0 || batch.length < ACK_BATCH) return total;
  }
}

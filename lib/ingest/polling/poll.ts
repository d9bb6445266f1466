import { clientOf } from "@/lib/providers/config";
import { checkWebhook } from "@/lib/ingest/webhooks/webhook-state";
import type { Connection, Prisma } from "@/lib/generated/prisma/client";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { ProviderError } from "@/lib/providers/errors";
import type { Queue } from "@/lib/providers/types";
import { db } from "@/lib/infra/db/database";
import { log } from "@/lib/infra/runtime/log";
import { signal } from "@/lib/infra/db/signals";
import { fromNow, SECOND } from "@/lib/shared/text/dates";
import { storable } from "@/lib/shared/text/strings";
import { importHistory, pickUp, pickUpIsDue } from "./history";
import { backoffMs } from "./backoff";
import { catchUp, drain } from "./drain";
import { dueConnections } from "./items.sql";
import { intervalMs } from "./schedule";
import { callProvider, Interrupted, pollLeaseName, type PollRun } from "./poll-run";
import { CrashLoopError, withCrashGuard } from "@/lib/infra/jobs/crash-guard";

type Outcome = Prisma.ConnectionUpdateInput;

const NO_FAILURE: Outcome = { failures: 0, failure: null, lastError: null, failingSince: null };

async function pollQueue(run: PollRun, queue: Queue): Promise<void> {
  const { connection } = run;
  const startedAt = new Date();
  await drain(run, queue);
  if (!queue.acknowledged) return;
  const importBatchId = connection.importRequested ? connection.importBatchId : null;
  // Before an import too, which would otherwise file recent events as history.
  if (connection.pollRequested || importBatchId || pickUpIsDue(connection))
    await pickUp(run, queue.acknowledged(), startedAt);
  if (importBatchId) await importHistory(run, queue.acknowledged(), importBatchId);
}

async function runPoll(run: PollRun): Promise<Outcome> {
  const { connection } = run;
  const client = clientOf(connection);
  const { queue, webhooks } = client ?? {};
  if (!connection.pollRequested && connection.nextPollAt && connection.nextPollAt > fromNow(1)) {
    if (queue && connection.failures === 0) await catchUp(run, queue);
    return {};
  }
  if (queue) await pollQueue(run, queue);
  // Polling was switched off, so these ACKs can never be sent.
  else await db().queueItem.deleteMany({ where: { connectionId: connection.id, state: { not: "done" } } });
  if (webhooks) await callProvider(run, () => checkWebhook(connection, webhooks));
  const found = client ? { lastSuccessAt: new Date() } : { queueDepth: null, unseen: 0, webhookState: null };
  return { ...NO_FAILURE, ...found, nextPollAt: fromNow(intervalMs(connection, client)) };
}

function asProviderError(err: unknown): ProviderError {
  if (err instanceof ProviderError) return err;
  if (err instanceof CrashLoopError)
    return new ProviderError("unavailable", `Polling is postponed. ${err.message}`, err.retryAfterMs);
  return new ProviderError("unavailable", "Herald could not finish a poll. Its log has the cause.");
}

function failedOutcome(connection: Connection, err: unknown): Outcome {
  const error = asProviderError(err);
  log[error === err ? "warn" : "error"]({ err, connectionId: connection.id }, "A poll failed, and will be tried again");
  const failures = connection.failures + 1;
  return {
    failures,
    failure: error.failure,
    lastError: storable(error.message),
    failingSince: connection.failingSince ?? new Date(),
    nextPollAt: fromNow(backoffMs(error, { failures, pollSeconds: connection.pollSeconds })),
  };
}

/** Turns a request into a due time, so that it outlives a crash, and lets failed ACKs be tried with it. */
async function takeRequest(id: string): Promise<void> {
  await db().connection.update({ where: { id }, data: { pollRequested: false, nextPollAt: null } });
  await db().queueItem.updateMany({ where: { connectionId: id, state: "failed" }, data: { retryAt: null } });
}

async function pollConnection(id: string, ended: AbortSignal): Promise<boolean> {
  const find = (): Promise<Connection | null> =>
    db().connection.findUnique({ where: { id, paused: false, deletedAt: null } });
  const pollRequested = (await find())?.pollRequested ?? false;
  if (pollRequested) await takeRequest(id);
  // Read after the request is taken, or settings saved just before that would be missed.
  const found = await find();
  if (!found) return false;
  const connection = { ...found, pollRequested };
  const data = await withCrashGuard(pollLeaseName(id), () => runPoll({ connection, ended })).catch((error: unknown) =>
    error instanceof Interrupted ? {} : failedOutcome(connection, error),
  );
  const after = await db().connection.update({ where: { id }, data });
  if (after.pollRequested || Object.keys(data).length > 0 || after.queueDepth !== connection.queueDepth)
    await signal("connections", connection.workspaceId);
  return after.pollRequested;
}

/** Each connection has its own lease and runs beside the others, so that a slow provider delays no other. */
export const pollConnections: Task = {
  name: "poll connections",
  everyMs: SECOND,
  wakeOn: ["connections"],
  async run({ spawn, stopping }) {
    for (const id of await dueConnections()) {
      spawn(id, () =>
        withLease(pollLeaseName(id), async (lost) => {
          const ended = AbortSignal.any([stopping, lost]);
          for (let again = true; again && !ended.aborted;) again = await pollConnection(id, ended);
        }),
      );
    }
  },
};

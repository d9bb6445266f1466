import { setTimeout as sleep } from "node:timers/promises";
import type { Task, TaskContext } from "@/lib/infra/jobs/task";
import { SECOND } from "@/lib/shared/text/dates";
import { summariseBatches } from "./batches";
import { processBatch } from "./process";
import { hasBackpressure } from "./receive";

const BATCH = 250;
const BATCHES_A_ROUND = 20;
/**
 * A sender that waits too long may give up, whereas a stored message can wait. So during a flood of webhooks
 * processing takes small batches, and rests several times as long as each took.
 */
const UNDER_BACKPRESSURE = { batch: 50, rest: 6, longestRestMs: SECOND };

/** Reads each batch of a backlog while PostgreSQL writes the one before. */
async function processBacklog(context: TaskContext): Promise<boolean> {
  const batches: Promise<boolean>[] = [];
  for (let full = true; full && batches.length < BATCHES_A_ROUND && !hasBackpressure() && !context.stopping.aborted;) {
    full = await new Promise<boolean>((resolve) => {
      const batch = processBatch(context, { limit: BATCH }, () => resolve(true));
      batches.push(batch);
      void Promise.allSettled([batch]).then(() => resolve(false));
    });
    // Never more than two at once, even where they do not wait for each other's turn.
    await Promise.allSettled(batches.slice(0, -1));
  }
  await Promise.allSettled(batches);
  return (await Promise.all(batches)).includes(true);
}

async function processUnderBackpressure(context: TaskContext): Promise<boolean> {
  const started = performance.now();
  const any = await processBatch(context, { limit: UNDER_BACKPRESSURE.batch });
  await sleep(Math.min((performance.now() - started) * UNDER_BACKPRESSURE.rest, UNDER_BACKPRESSURE.longestRestMs));
  return any;
}

export const processMessages: Task = {
  name: "process messages",
  everyMs: 2 * SECOND,
  wakeOn: ["messages"],
  run: (context) => (hasBackpressure() ? processUnderBackpressure(context) : processBacklog(context)),
};

export const summariseHistory: Task = { name: "summarise history", everyMs: 2 * SECOND, run: summariseBatches };

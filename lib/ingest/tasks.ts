import { setTimeout as sleep } from "node:timers/promises";
import type { Task } from "@/lib/jobs/task";
import { SECOND } from "@/lib/text/dates";
import { summariseBatches } from "./batches";
import { processBatch } from "./process";
import { isFlooded } from "./receive";

const BATCH = 250;
/**
 * A sender that waits too long may give up, whereas a stored message can wait. So during a flood of webhooks
 * processing takes small batches, and rests several times as long as each took.
 */
const IN_FLOOD = { batch: 50, rest: 6, longestRestMs: SECOND };

export const processMessages: Task = {
  name: "process messages",
  everyMs: 2 * SECOND,
  wakeOn: ["messages"],
  async run(context) {
    const [flooded, started] = [isFlooded(), performance.now()];
    const any = await processBatch(context, { limit: flooded ? IN_FLOOD.batch : BATCH });
    if (flooded) await sleep(Math.min((performance.now() - started) * IN_FLOOD.rest, IN_FLOOD.longestRestMs));
    return any;
  },
};

export const summariseHistory: Task = { name: "summarise history", everyMs: 2 * SECOND, run: summariseBatches };

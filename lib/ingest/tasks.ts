import type { Task } from "@/lib/jobs/task";
import { SECOND } from "@/lib/text/dates";
import { summariseBatches } from "./batches";
import { processBatch } from "./process";

export const processMessages: Task = {
  name: "process messages",
  everyMs: 2 * SECOND,
  wakeOn: ["messages"],
  run: (context) => processBatch(context),
};

export const summariseHistory: Task = { name: "summarise history", everyMs: 2 * SECOND, run: summariseBatches };

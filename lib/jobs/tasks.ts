import { processMessages, summariseHistory } from "@/lib/ingest/tasks";
import type { Task } from "./task";

/** Everything that a worker does. */
export const tasks: Task[] = [processMessages, summariseHistory];

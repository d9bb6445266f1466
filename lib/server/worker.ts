import { setMaxListeners } from "node:events";
import { runTask, type Task } from "@/lib/infra/jobs/task";
import { tasks } from "./tasks";

export interface Worker {
  /** Resolves when the work in flight is finished. */
  stop(): Promise<void>;
}

export function startWorker(chosen: readonly Task[] = tasks): Worker {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const running = Promise.all(chosen.map((task) => runTask(task, stopping.signal)));
  return {
    async stop() {
      stopping.abort();
      await running;
    },
  };
}

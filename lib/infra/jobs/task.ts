import { setTimeout as sleep } from "node:timers/promises";
import { log } from "@/lib/infra/runtime/log";
import { onSignal, type Topic } from "@/lib/infra/db/signals";
import { SECOND } from "@/lib/shared/text/dates";

/** Background work. Its rows say what is due, so a task keeps no queue of its own and a killed worker loses nothing. */
export interface Task {
  name: string;
  /** It runs at start, this long after each run, and at once on a signal of these topics. */
  everyMs: number;
  wakeOn?: readonly Topic[];
  /** One round. `true` asks for another at once. Runs in every worker: claim rows, or use `withLease`. */
  run(context: TaskContext): Promise<unknown>;
}

export interface TaskContext {
  /** Aborted when the worker is asked to stop. */
  stopping: AbortSignal;
  /** Lets slow work go on beside later rounds, unless work with this key is still running. Stopping waits for it. */
  spawn(key: string, work: () => Promise<unknown>): void;
  running(key: string): boolean;
  /** Asks for a round now. */
  wake(): void;
}

const RETRY_MS = 2 * SECOND;

/** Runs a task until `stopping` aborts and what it started has ended. */
export async function runTask(task: Task, stopping: AbortSignal): Promise<void> {
  const spawned = new Map<string, Promise<unknown>>();
  let alarm = new AbortController();
  const wake = (): void => alarm.abort(null);
  const report = (err: unknown): void =>
    log.error({ err, task: task.name }, "Background work failed, and will be tried again");
  const context: TaskContext = {
    stopping,
    wake,
    running: (key) => spawned.has(key),
    spawn(key, work) {
      if (spawned.has(key)) return;
      spawned.set(
        key,
        Promise.resolve()
          .then(work)
          .catch(report)
          .finally(() => spawned.delete(key)),
      );
    },
  };
  const stopListening = onSignal(({ topic }) => task.wakeOn?.includes(topic) && wake());
  stopping.addEventListener("abort", wake);
  while (!stopping.aborted) {
    alarm = new AbortController();
    try {
      if ((await task.run(context)) !== true)
        await sleep(task.everyMs, undefined, { signal: alarm.signal }).catch(() => undefined);
    } catch (error) {
      report(error);
      await sleep(RETRY_MS, undefined, { signal: stopping }).catch(() => undefined);
    }
  }
  stopListening();
  await Promise.all(spawned.values());
}

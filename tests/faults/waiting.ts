import { setTimeout as sleep } from "node:timers/promises";

/** Whether `done` came true in time. */
export async function within(ms: number, done: () => unknown, everyMs = 50) {
  for (const deadline = Date.now() + ms; !(await done()); await sleep(everyMs)) {
    if (Date.now() > deadline) return false;
  }
  return true;
}

/** For what the run cannot go on without. */
export async function until(what: string, done: () => unknown) {
  if (!(await within(120_000, done))) throw new Error(`Gave up after two minutes of waiting for ${what}.`);
}

const cleanUps: (() => unknown)[] = [];

export function afterRun(cleanUp: () => unknown) {
  cleanUps.push(cleanUp);
}

/** Stops whatever the run has started, last first. */
export async function cleanUp() {
  for (let step; (step = cleanUps.pop());) await Promise.resolve().then(step).catch(console.error);
}

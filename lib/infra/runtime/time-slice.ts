import { setImmediate as yieldToEventLoop } from "node:timers/promises";

const SLICE_MS = 10;

/** Gives the items of a long list, and lets waiting requests run whenever the work on them has taken 10 ms. */
export async function* inTimeSlices<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  let until = performance.now() + SLICE_MS;
  for (const item of items) {
    yield item;
    if (performance.now() < until) continue;
    await yieldToEventLoop();
    until = performance.now() + SLICE_MS;
  }
}

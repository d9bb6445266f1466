import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { withDeadline, withTimeout } from "@/lib/infra/runtime/deadline";

test("a time-out still fires after a garbage collection", async () => {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const signal = withTimeout(new AbortController().signal, 200);
  const aborted = once(signal, "abort");
  await setImmediate();
  collectGarbage();
  await aborted;
  expect(signal.reason.name).toBe("TimeoutError");
});

test("a deadline gives the result, the error or the fallback, whichever comes first", async () => {
  expect(await withDeadline(Promise.resolve("done"), 1000, "late")).toBe("done");
  await expect(withDeadline(Promise.reject(new Error("failed")), 1000, "late")).rejects.toThrow("failed");
  expect(await withDeadline(new Promise(() => undefined), 1, "late")).toBe("late");
});

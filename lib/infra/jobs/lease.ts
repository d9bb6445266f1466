import { randomUUID } from "node:crypto";
import { SECOND } from "@/lib/shared/text/dates";
import { releaseLease, takeLease } from "./lease.sql";

const RENEW_MS = 2 * SECOND;

/**
 * Runs `work` unless some process is running work of this name; then it gives undefined.
 * `lost` aborts if the lease could not be renewed: long work should check it between steps.
 */
export async function withLease<Result>(
  name: string,
  work: (lost: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  const holder = randomUUID();
  if (!(await takeLease(name, holder))) return undefined;
  const lost = new AbortController();
  let renewal: Promise<unknown> = Promise.resolve();
  const timer = setInterval(() => {
    renewal = takeLease(name, holder).then(
      (held) => held || lost.abort(),
      () => lost.abort(),
    );
  }, RENEW_MS);
  try {
    return await work(lost.signal);
  } finally {
    clearInterval(timer);
    await renewal;
    // If this fails, the lease expires by itself.
    await releaseLease(name, holder).catch(() => undefined);
  }
}

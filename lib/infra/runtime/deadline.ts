/** Gives `fallback` if `work` has not finished in time. The work itself goes on. */
export async function withDeadline<T>(work: Promise<T>, ms: number, fallback: T): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([work, new Promise<T>((resolve) => (timer = setTimeout(resolve, ms, fallback)))]);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Aborts when `signal` does, or after `ms`. `AbortSignal.timeout` will not do: inside `AbortSignal.any`, Node 20 can
 * garbage-collect it, and it then never fires (nodejs/node#57867). Here the timer keeps the controller alive.
 */
export function withTimeout(signal: AbortSignal, ms: number): AbortSignal {
  const timeout = new AbortController();
  setTimeout(() => timeout.abort(new DOMException("The operation timed out.", "TimeoutError")), ms).unref();
  return AbortSignal.any([signal, timeout.signal]);
}

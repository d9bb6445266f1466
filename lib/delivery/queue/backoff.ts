import { DAY, HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";

const DELAYS = [
  5 * SECOND,
  30 * SECOND,
  2 * MINUTE,
  10 * MINUTE,
  30 * MINUTE,
  HOUR,
  2 * HOUR,
  4 * HOUR,
  8 * HOUR,
  12 * HOUR,
];
const JITTER = 0.1;

export interface Failure {
  /** Including the one that has just failed. */
  attempts: number;
  ageMs: number;
  retryAfterMs?: number;
  /** From 0 to 1. */
  random: number;
}

/** How long until the next try, or undefined to give up. Manual retries and throttling never shorten the 24 hours. */
export function retryDelay({ attempts, ageMs, retryAfterMs, random }: Failure): number | undefined {
  if (attempts > DELAYS.length && ageMs >= DAY) return undefined;
  const spread = 1 + JITTER * (2 * random - 1);
  // Retry-After is obeyed, but a server that keeps sending it is tried less and less often.
  if (retryAfterMs !== undefined) return Math.max(retryAfterMs, Math.min(2 ** (attempts - 1) * SECOND, HOUR) * spread);
  return (DELAYS[attempts - 1] ?? 4 * HOUR) * spread;
}

import type { ProviderError } from "@/lib/providers/errors";
import { DAY, HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";

const TRANSIENT = { first: 10 * SECOND, longest: 15 * MINUTE };
// Providers block an address that keeps failing to sign in. An allow-list entry can take 15 minutes to apply.
const CREDENTIALS = { first: 15 * MINUTE, longest: 4 * HOUR };
const JITTER = 0.2;

export interface BackoffInputs {
  /** In a row, including this one. */
  failures: number;
  pollSeconds: number;
  /** From 0 to 1. */
  chance?: number;
}

/** How long to leave a provider alone after a failed call. Jitter only lengthens it, so `Retry-After` always holds. */
export function backoffMs(
  { failure, retryAfterMs = 0 }: Pick<ProviderError, "failure" | "retryAfterMs">,
  { failures, pollSeconds, chance = Math.random() }: BackoffInputs,
): number {
  const { first, longest } =
    failure === "credentials" ? CREDENTIALS : { ...TRANSIENT, first: Math.min(TRANSIENT.first, pollSeconds * SECOND) };
  const own = Math.min(first * 2 ** (failures - 1), longest);
  return Math.max(own, Math.min(retryAfterMs, DAY)) + own * JITTER * chance;
}

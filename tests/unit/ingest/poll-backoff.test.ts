import { expect, it } from "vitest";
import { backoffMs } from "@/lib/ingest/polling/backoff";
import { DAY, HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";

it.each([
  ["unavailable", undefined, 1, 10 * SECOND],
  ["unavailable", undefined, 4, 80 * SECOND],
  ["unavailable", undefined, 5000, 15 * MINUTE],
  ["credentials", undefined, 1, 15 * MINUTE],
  ["credentials", undefined, 5000, 4 * HOUR],
  ["rate_limit", HOUR, 1, HOUR],
  ["rate_limit", 365 * DAY, 1, DAY],
] as const)(
  "waits after %s (Retry-After %s, failure %i), and jitter only adds",
  (failure, retryAfterMs, failures, wait) => {
    const waitBy = (chance: number) => backoffMs({ failure, retryAfterMs }, { failures, pollSeconds: 60, chance });
    expect(waitBy(0)).toBe(wait);
    expect(waitBy(1)).toBeGreaterThan(wait);
    expect(waitBy(1)).toBeLessThanOrEqual(wait * 1.2);
  },
);

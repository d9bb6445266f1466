import { expect, it } from "vitest";
import { retryDelay } from "@/lib/delivery/queue/backoff";
import { BurstDetector } from "@/lib/delivery/queue/burst";
import { DAY, HOUR, SECOND } from "@/lib/shared/text/dates";

function lifeOf(random: number, retryAfterMs?: number) {
  for (let attempts = 1, ageMs = 0; ; attempts++) {
    const delay = retryDelay({ attempts, ageMs, random, retryAfterMs });
    if (delay === undefined) return { attempts, ageMs };
    ageMs += delay;
  }
}

it.each([0, 0.5, 1])("tries 11 times over more than a day, with jitter at %d", (random) => {
  const { attempts, ageMs } = lifeOf(random);
  expect(attempts).toBe(11);
  expect(ageMs).toBeGreaterThan(DAY);
});

it("spreads retries out", () => {
  expect([0, 1].map((random) => retryDelay({ attempts: 1, ageMs: 0, random }))).toEqual([4500, 5500]);
});

it("does not give up early on a delivery that was retried by hand many times", () => {
  expect(retryDelay({ attempts: 30, ageMs: HOUR, random: 0.5 })).toBe(4 * HOUR);
});

it("waits as long as Retry-After asks, and still ends when it is asked for ever", () => {
  expect(retryDelay({ attempts: 1, ageMs: 0, random: 0, retryAfterMs: 90 * SECOND })).toBe(90 * SECOND);
  expect(lifeOf(0.5, 0).attempts).toBeLessThan(50);
});

it("treats a long steady run of single events as a burst, and pauses for at most 30 s", () => {
  const burst = new BurstDetector();
  expect([burst.isBurst(3), burst.isBurst(4)]).toEqual([false, true]);
  for (let sent = 0; sent < 20; sent++) burst.countMessage(1);
  expect([burst.isBurst(2), burst.pauseMs]).toEqual([true, 30 * SECOND]);
});

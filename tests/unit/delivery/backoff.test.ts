import { expect, it } from "vitest";
import { retryDelay } from "@/lib/delivery/queue/backoff";
import { Pace } from "@/lib/delivery/queue/send-grouped";
import { DAY, HOUR, SECOND } from "@/lib/shared/text/dates";

function lifeOf(chance: number, retryAfterMs?: number) {
  for (let attempts = 1, ageMs = 0; ; attempts++) {
    const delay = retryDelay({ attempts, ageMs, chance, retryAfterMs });
    if (delay === undefined) return { attempts, ageMs };
    ageMs += delay;
  }
}

it.each([0, 0.5, 1])("tries 11 times over more than a day, with jitter at %d", (chance) => {
  const { attempts, ageMs } = lifeOf(chance);
  expect(attempts).toBe(11);
  expect(ageMs).toBeGreaterThan(DAY);
});

it("spreads retries out", () => {
  expect([0, 1].map((chance) => retryDelay({ attempts: 1, ageMs: 0, chance }))).toEqual([4500, 5500]);
});

it("does not give up early on a delivery that was retried by hand many times", () => {
  expect(retryDelay({ attempts: 30, ageMs: HOUR, chance: 0.5 })).toBe(4 * HOUR);
});

it("waits as long as Retry-After asks, and still ends when it is asked for ever", () => {
  expect(retryDelay({ attempts: 1, ageMs: 0, chance: 0, retryAfterMs: 90 * SECOND })).toBe(90 * SECOND);
  expect(lifeOf(0.5, 0).attempts).toBeLessThan(50);
});

it("treats a long steady run of single events as a burst, and pauses for at most 30 s", () => {
  const pace = new Pace();
  expect([pace.isBurst(3), pace.isBurst(4)]).toEqual([false, true]);
  for (let sent = 0; sent < 20; sent++) pace.count(1);
  expect([pace.isBurst(2), pace.pauseMs]).toEqual([true, 30 * SECOND]);
});

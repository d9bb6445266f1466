import fc from "fast-check";
import { expect, it } from "vitest";
import { histories } from "./histories";
import { day, outcomeOf } from "./stories";

const NOW = day(10);

it("gives the same state and problems for any order and repetition of events", () => {
  fc.assert(
    fc.property(histories, ({ events, arrivals }) => {
      expect(outcomeOf(arrivals, NOW)).toEqual(outcomeOf(events, NOW));
    }),
    { seed: 1985, numRuns: 300 },
  );
});

it("does not depend on the ids that events are given as they arrive", () => {
  function withoutIds(value: unknown) {
    return JSON.parse(
      JSON.stringify(value, (key, inner: unknown) => (key === "eventId" ? undefined : inner)),
    ) as unknown;
  }
  fc.assert(
    fc.property(histories, ({ events, arrivals }) => {
      const renamed = [...new Set(arrivals)].map((event, index) => ({ ...event, id: `evt_${index}` }));
      expect(withoutIds(outcomeOf(renamed, NOW))).toEqual(withoutIds(outcomeOf(events, NOW)));
    }),
    { seed: 2027, numRuns: 200 },
  );
});

it("never opens two problems under one key", () => {
  fc.assert(
    fc.property(histories, ({ events }) => {
      const keys = outcomeOf(events, NOW).problems.map(({ key }) => key);
      expect(keys).toEqual([...new Set(keys)]);
    }),
    { seed: 53, numRuns: 200 },
  );
});

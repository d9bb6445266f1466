import fc from "fast-check";
import { DOMAIN_STATUSES, MENTIONS, VERIFICATION_STATES } from "@/lib/shared/model/domains";
import { OUTCOMES } from "@/lib/shared/model/events";
import { day, eventsOf, type Step } from "./stories";

const date = fc.constantFrom("2027-01-20", "2027-12-06", "2028-12-06", "2027-02-30");

const facts = fc.record(
  {
    status: fc.constantFrom(...DOMAIN_STATUSES),
    expiresOn: date,
    renewBy: date,
    redemptionEndsOn: date,
    autoRenew: fc.boolean(),
    transferLock: fc.boolean(),
    nameservers: fc.subarray(["a.example", "b.example"]),
    orderId: fc.constantFrom("1", "2"),
    mention: fc.constantFrom(undefined, undefined, undefined, ...MENTIONS),
    recordUpdatedAt: fc.integer({ min: 0, max: 5 }).map((offset) => day(offset).toISOString()),
    zoneCheck: fc.constantFrom("valid", "invalid"),
    dispute: fc.constantFrom("open", "closed"),
    verification: fc.record(
      {
        state: fc.constantFrom(...VERIFICATION_STATES),
        caseId: fc.constantFrom("1", "2"),
        deadlines: fc.subarray([{ kind: "deletion", at: day(20).toISOString() }]),
      },
      { requiredKeys: ["state"] },
    ),
  },
  { requiredKeys: [] },
);

// Few instants, so that many events share one.
const step: fc.Arbitrary<Step> = fc.record({
  category: fc.constantFrom(
    "registration",
    "renewal",
    "expiry",
    "transfer_in",
    "transfer_out",
    "restore",
    "nameservers",
    "registrant",
    "verification",
  ),
  outcome: fc.constantFrom(...OUTCOMES),
  source: fc.constantFrom("poll", "sync"),
  connectionId: fc.constantFrom("a", "a", "b", null),
  occurredAt: fc.integer({ min: 0, max: 5 }).map(day),
  facts,
});

/** A domain's events, and the same events shuffled with some repeated. */
export const histories = fc
  .array(step, { minLength: 1, maxLength: 30, size: "max" })
  .map((steps) => eventsOf(steps.map((what, index) => ({ ...what, summary: `Event ${index}` }))))
  .chain((events) =>
    fc.subarray(events).chain((repeats) => {
      const all = [...events, ...repeats];
      return fc.record({ events: fc.constant(events), arrivals: fc.shuffledSubarray(all, { minLength: all.length }) });
    }),
  );

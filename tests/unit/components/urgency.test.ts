import { expect, it } from "vitest";
import { lastChance } from "@/components/domains/last-chance";
import { isResolvedSince, type Judged } from "@/components/events/urgency";

const summary = "shop.example was deleted";
const open = { state: "open", resolution: null };
const fixed = { state: "closed", resolution: "shop.example was restored" };

it.each([
  ["its problem was fixed", [fixed], true],
  ["it has no problem", [], false],
  ["one of its problems is open", [open, fixed], false],
  ["its problem is only snoozed", [{ ...open, state: "snoozed" }], false],
  ["it ended the problem itself, by worse news", [{ state: "closed", resolution: summary }], false],
])("judges a critical event when %s", (_, problems, expected) => {
  expect(isResolvedSince({ severity: "critical", summary, problems } as Judged)).toBe(expected);
});

it.each([
  ["redemption", "2027-01-16", false, "Restore by 16 Jan 2027"],
  ["expired", "2027-01-16", true, "Renew by about 16 Jan 2027"],
  ["expired", null, false, "Last day to renew unknown"],
  ["renewal_failed", "2027-01-16", false, undefined],
] as const)("says until when a domain can be saved: %s, due %s", (kind, dueOn, dueIsEstimate, expected) => {
  expect(lastChance([{ kind, dueOn, dueIsEstimate }])).toBe(expected);
});

import { describe, expect, it } from "vitest";
import {
  at,
  came,
  day,
  left,
  kindsAfter,
  on,
  registered,
  renewed,
  type Step,
  step,
  synced,
  witnessed,
} from "./stories";

const hold = witnessed({ status: "suspended" });
const verification = (state: "suspended" | "verified") =>
  step("verification", "info", { status: state === "verified" ? "active" : state, verification: { state } });

describe("what the registry showed before the provider ended it", () => {
  it.each<[string, Step[], string]>([
    [
      "a hold after expiry",
      [step("expiry", "info", { status: "expired" }), hold, renewed, on(3.1, renewed)],
      "registry_hold",
    ],
    ["a hold for verification", [verification("suspended"), hold, verification("verified")], "registry_hold"],
    [
      "a deletion",
      [
        step("deletion", "succeeded", { status: "deleted", redemptionEndsOn: "2027-02-01" }),
        witnessed({ status: "deleted", redemptionEndsOn: "2027-02-01" }),
        step("restore", "succeeded", { status: "active" }),
      ],
      "redemption",
    ],
  ])("is no problem, unless the next check still shows it: %s", (_, steps, kind) => {
    expect(kindsAfter([registered, ...steps], day(4))).toEqual([]);
    expect(kindsAfter([registered, ...steps], day(11))).toEqual([kind]);
  });
});

it("takes a pending transfer for a move where another connection only lists an order for the name", () => {
  const steps = [
    registered,
    witnessed({ status: "active" }, "noted"),
    on(5, witnessed({ status: "transferring_out" })),
  ];
  const order = at("b", on(6, { ...synced({ mention: "hosting" }), category: "transfer_in" }));
  expect(kindsAfter(steps, day(7))).toEqual(["transfer_out"]);
  expect(kindsAfter([...steps, order], day(7))).toEqual([]);
});

it("does not take a transfer for one's own when it is pending days after a move has ended", () => {
  const moved = [registered, witnessed({ status: "active" }, "noted"), on(5, left), at("b", on(5, came))];
  const seenOn = (days: number) => kindsAfter([...moved, on(days, witnessed({ status: "transferring_out" }))], day(20));
  expect([seenOn(4), seenOn(19)]).toEqual([[], ["transfer_out"]]);
});

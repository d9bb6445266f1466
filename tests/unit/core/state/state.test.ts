import { describe, expect, it } from "vitest";
import { changesBetween } from "@/lib/core/domains/changes";
import {
  after,
  at,
  came,
  coming,
  day,
  delegated,
  expired,
  imported,
  kindsAfter,
  leaving,
  left,
  on,
  registered,
  renewed,
  stayed,
  step,
  type Step,
  synced,
} from "./stories";

const ordered = step("registration", "pending", { status: "pending" });
const refused = step("registration", "failed");
const suspended = step("verification", "info", { status: "suspended", verification: { state: "suspended" } });
const verified = step("verification", "succeeded", { status: "active", verification: { state: "verified" } });

describe("a domain's status", () => {
  it.each<[string, Step[], string, boolean]>([
    ["an order under way", [ordered], "pending", true],
    ["a failed order for a name never held", [ordered, refused], "unknown", false],
    ["a failed order reported as deleted", [step("transfer_in", "failed", { status: "deleted" })], "unknown", false],
    ["a second order for a name already held", [registered, ordered, refused], "active", true],
    ["a name seen only in a DNS event", [step("dns", "succeeded")], "unknown", true],
    ["a name seen only in a test event", [step("test", "info", { status: "active" })], "unknown", false],
    ["a transfer out under way", [registered, leaving], "transferring_out", true],
    [
      "a list that calls it active during a transfer",
      [leaving, synced({ status: "active" })],
      "transferring_out",
      true,
    ],
    ["a list that calls it active weeks after", [leaving, on(20, synced({ status: "active" }))], "active", true],
    ["a completed transfer out", [registered, leaving, left], "transferred_out", false],
    ["a transfer called off on an expired domain", [registered, expired, leaving, stayed], "expired", true],
    ["a renewal ten days after expiry", [registered, expired, on(11, renewed)], "active", true],
    ["a later expiry with no status", [expired, synced({ expiresOn: "2028-01-01" })], "active", true],
    ["a suspension", [registered, suspended], "suspended", true],
    ["a lifted suspension", [registered, suspended, verified], "active", true],
    ["a verification of an expired domain", [expired, verified], "expired", true],
    ["absence from the provider's list", [registered, synced({ status: "missing" })], "missing", false],
    ["an import from before a domain left", [imported({}), left], "transferred_out", false],
    ["an import of a domain that has left", [left, imported({})], "unknown", true],
    [
      "a mention elsewhere of a domain that has left",
      [left, at("b", step("mailbox", "info"))],
      "transferred_out",
      false,
    ],
    [
      "a failed transfer in of an imported domain",
      [imported({ status: "active" }), step("transfer_in", "failed")],
      "active",
      true,
    ],
    ["expiry and renewal in one instant", [on(1, renewed), on(1, expired)], "active", true],
  ])("after %s", (_, steps, status, inPortfolio) => {
    expect(after(steps)).toMatchObject({ status, inPortfolio });
  });
});

describe("a domain's values", () => {
  it.each([null, "", 0, "0", "0000-00-00", "2027-02-30"])("keep the known expiry when an event gives %j", (value) => {
    const { values } = after([registered, step("renewal", "succeeded", { expiresOn: value as string })]);
    expect(values.expiresOn).toMatchObject({ value: "2027-12-06", eventId: "evt_0" });
  });

  it("keep the name servers when an event gives none", () => {
    const { values } = after([delegated("b.example", "a.example"), delegated(), renewed]);
    expect(values.nameservers).toMatchObject({ value: ["a.example", "b.example"], eventId: "evt_0" });
  });

  it("have the earlier of expiry and renewal date as the deadline, until a renewal outdates it", () => {
    const listed = synced({ expiresOn: "2027-12-06", renewBy: "2027-11-29" });
    expect(after([listed]).deadline?.value).toBe("2027-11-29");
    expect(after([listed, renewed]).deadline?.value).toBe("2028-12-06");
  });

  it("take the later expiry from two renewals in one instant", () => {
    const again = step("renewal", "succeeded", { expiresOn: "2029-12-06" });
    expect(after([on(0, again), on(0, renewed)]).values.expiresOn?.value).toBe("2029-12-06");
  });

  it("take a later expiry from a file, and never an earlier one", () => {
    expect(after([registered, imported({ expiresOn: "2028-12-06" })]).deadline?.value).toBe("2028-12-06");
    expect(after([registered, imported({ expiresOn: "2026-12-06" })]).deadline?.value).toBe("2027-12-06");
  });

  it("show as changes only where they differ", () => {
    const known = { expiresOn: "2027-12-06", nameservers: ["a.example"], autoRenew: true };
    expect(changesBetween(known, { expiresOn: "2028-12-06", autoRenew: true, transferLock: false })).toEqual([
      { field: "expiresOn", before: "2027-12-06", after: "2028-12-06" },
      { field: "transferLock", before: null, after: false },
    ]);
  });
});

describe("a move between own connections", () => {
  it.each<[string, Step[]]>([
    ["out, then in", [registered, leaving, left, at("b", came)]],
    ["in, then out", [registered, at("b", came), leaving, left]],
    ["in, with the old provider never finishing", [registered, leaving, at("b", came)]],
    ["found by two syncs", [registered, synced({ status: "missing" }), at("b", synced({ status: "active" }))]],
  ])("is no loss: %s", (_, steps) => {
    const domain = after(steps);
    expect(domain).toMatchObject({ status: "active", inPortfolio: true, current: { connectionId: "b" }, problems: [] });
    expect(domain.moves).toMatchObject([{ from: { connectionId: "a" }, to: { connectionId: "b" }, done: true }]);
    expect(domain.values.expiresOn?.value).toBe("2027-12-06");
  });

  it("raises no alarm while it is under way, and does once the inbound half fails", () => {
    const steps = [registered, at("b", coming), leaving];
    expect(kindsAfter(steps)).toEqual([]);
    expect(kindsAfter([...steps, at("b", step("transfer_in", "failed"))])).toEqual([
      "transfer_in_failed",
      "transfer_out",
    ]);
  });

  it("does not hide a later transfer away from the new provider", () => {
    const steps = [registered, left, at("b", came), at("b", leaving)];
    expect(kindsAfter(steps)).toEqual(["transfer_out"]);
    expect(after([...steps, at("b", left)])).toMatchObject({ status: "transferred_out", inPortfolio: false });
  });

  it("is not made of a transfer out and a registration long before", () => {
    expect(kindsAfter([at("b", registered), on(90, leaving)], day(91))).toEqual(["transfer_out"]);
  });

  it("is not made of a transfer out and a registration at another connection days before", () => {
    expect(kindsAfter([at("b", registered), leaving])).toEqual(["transfer_out"]);
  });
});

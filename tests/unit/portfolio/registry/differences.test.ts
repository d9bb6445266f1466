import { describe, expect, it } from "vitest";
import { type DomainEvent, judgeDomain } from "@/lib/core/state/judge";
import { differencesOf } from "@/lib/portfolio/registry/differences";
import { readRecord } from "@/lib/portfolio/registry/record";
import { rdapRecord, type Registration } from "@/lib/server/sandbox/registry";
import {
  at,
  came,
  coming,
  contextAt,
  day,
  delegated,
  eventsOf,
  expired,
  imported,
  leaving,
  on,
  registered,
  type Step,
  step,
  synced,
  unlocked,
} from "../../core/state/stories";

const LOCK = "client transfer prohibited";
const USUAL: Registration = {
  expiresOn: "2027-12-06",
  registeredOn: "2020-12-06",
  statuses: [LOCK],
  nameservers: ["ns.shop.example"],
  registrar: { name: "Ours", ianaId: "1" },
};
const THEIRS = { registrar: { name: "Theirs", ianaId: "2" } };
const listed = synced({
  status: "active",
  expiresOn: "2027-12-06",
  transferLock: true,
  nameservers: ["ns.shop.example"],
});

/** A domain that `start` brings in on day 0, which is 1 January 2027. Its first check, on day 1, finds `usual`. */
function watch(start: Step, usual: Registration = USUAL) {
  let verdict = judgeDomain({ holdings: [], problems: [] }, [], contextAt(day(0)));
  let previous: Parameters<typeof differencesOf>[0]["previous"];
  let count = 0;
  function tell(offset: number, ...steps: Step[]) {
    const events = eventsOf(steps.map((what) => on(offset, what))).map((event): DomainEvent => ({
      ...event,
      id: `evt_${count++}`,
    }));
    return (verdict = judgeDomain(verdict, events, contextAt(day(offset))));
  }
  /** Gives the summaries of what is news. */
  function check(offset: number, changes: Registration | null = {}) {
    const record = changes && readRecord(rdapRecord("example.com", { ...usual, ...changes }), "example.com")!;
    const found = differencesOf({ name: "example.com", state: tell(offset).state, record, previous, at: day(offset) });
    if (record) previous = { record, at: day(offset) };
    tell(offset, ...found.map((difference): Step => ({ ...difference, source: "registry" })));
    return found.filter(({ history }) => !history).map(({ summary }) => summary);
  }
  tell(0, start);
  expect(check(1)).toEqual([]);
  const problems = () =>
    verdict.problems
      .filter(({ closedAt }) => !closedAt)
      .map(({ kind, severity }) => `${kind} ${severity}`)
      .sort();
  return { tell, check, problems, state: () => verdict.state };
}

describe("a domain that no provider has", () => {
  it("takes its values from the registry, and a later check finds nothing", () => {
    const { state, check } = watch(imported({}));
    expect(state()).toMatchObject({ status: "active", inPortfolio: true, deadline: { value: "2027-12-06" } });
    expect(state().values).toMatchObject({
      transferLock: { value: true },
      nameservers: { value: ["ns.shop.example"] },
    });
    const before = state().registry;
    expect(check(8)).toEqual([]);
    expect(state().registry).toEqual(before);
  });

  it("keeps its file's date, and has no problem, where the registry publishes next to nothing", () => {
    const { state, check, problems } = watch(imported({ expiresOn: "2027-12-06" }), {});
    expect([check(8), problems(), state().deadline?.value, state().values.transferLock]).toEqual([
      [],
      [],
      "2027-12-06",
      undefined,
    ]);
  });

  it("is renewed when its expiry moves before it is due", () => {
    const { check, state } = watch(imported({}));
    expect(check(320, { expiresOn: "2028-12-06" })).toEqual([
      "Expiry of example.com moved from 6 Dec 2027 to 6 Dec 2028",
    ]);
    expect(state().deadline?.value).toBe("2028-12-06");
  });

  it("can be restored during redemption, and leaves the portfolio after it", () => {
    const { check, problems, state } = watch(imported({}));
    const redemption = { statuses: ["pending delete", "redemption period"], nameservers: [] };
    expect(check(100, redemption)).toEqual(["The registry shows example.com as deleted. It can still be restored"]);
    for (const offset of [128, 129, 130, 131, 132]) expect(check(offset, redemption)).toEqual([]);
    expect([problems(), state().inPortfolio]).toEqual([["redemption critical"], true]);
    expect(check(133, { statuses: ["pending delete"] })).toEqual([expect.stringContaining("no longer be restored")]);
    expect([problems(), state().inPortfolio]).toEqual([[], false]);
  });

  it("has a new registrar even if its registration date is corrected at the same time", () => {
    const { check, problems } = watch(imported({}));
    expect(check(8, { registeredOn: "2020-12-05" })).toEqual([]);
    expect(check(15, { registeredOn: "2019-03-01", ...THEIRS })).toEqual([
      "Registrar of example.com changed from Ours to Theirs",
    ]);
    expect(problems()).toEqual(["registrar_changed critical"]);
  });

  it("is taken for dropped when it has a new registration date", () => {
    const { check, problems } = watch(imported({}));
    expect(check(8, { registeredOn: "2027-01-07", ...THEIRS })).toEqual([
      "example.com was deleted, and has been registered again",
    ]);
    expect(problems()).toEqual(["registrar_changed critical"]);
  });
});

describe("the year that a registry adds at expiry", () => {
  const added = { expiresOn: "2028-12-06" };
  const marked = { ...added, statuses: [LOCK, "auto renew period"] };

  it.each([
    ["marked", marked],
    ["not marked", added],
  ])("is no renewal when it is %s, until the grace period is over", (_, record) => {
    const { check, problems, state } = watch(imported({ expiresOn: "2027-12-06" }));
    for (const offset of [340, 380]) expect(check(offset, record)).toEqual([]);
    expect([state().deadline?.value, problems()]).toEqual(["2027-12-06", ["overdue warning"]]);
    expect(check(390, added)).toEqual([expect.stringContaining("moved from 6 Dec 2027 to 6 Dec 2028")]);
    expect(problems()).toEqual([]);
  });

  it("is no renewal at a first look either", () => {
    const { state, problems } = watch(imported({ expiresOn: "2026-12-20" }), { ...USUAL, expiresOn: "2027-12-20" });
    expect([state().deadline?.value, problems()]).toEqual(["2026-12-20", ["overdue warning"]]);
  });

  it("is settled by a person who then enters the new date", () => {
    const { check, tell, problems, state } = watch(imported({}));
    check(340, marked);
    tell(341, imported(added));
    check(342, marked);
    expect([state().deadline?.value, problems()]).toEqual(["2028-12-06", []]);
  });

  it("resolves no provider's problem", () => {
    const { check, tell, problems, state } = watch(registered);
    tell(338, step("renewal", "failed"));
    tell(340, expired);
    for (const offset of [341, 390]) check(offset, added);
    expect(problems()).toEqual(["expired critical", "renewal_failed critical"]);
    expect(state().deadline?.value).toBe("2027-12-06");
  });
});

describe("a provider's domain", () => {
  it("shows a hijack that the provider never reported, step by step", () => {
    const { check, problems } = watch(listed);
    const open = { statuses: ["active"], nameservers: ["ns.thief.example"] };
    expect(check(8, open)).toEqual([
      "Transfer lock removed from example.com",
      "Name servers of example.com changed to ns.thief.example",
    ]);
    expect(problems()).toEqual(["possible_hijack critical"]);
    expect(check(9, { ...open, statuses: ["pending transfer"] })).toEqual([
      "The registry shows a pending transfer of example.com",
    ]);
    expect(problems()).toEqual(["possible_hijack critical", "transfer_out critical"]);
    expect(check(14, { ...open, ...THEIRS })).toEqual(["Registrar of example.com changed from Ours to Theirs"]);
    expect(problems()).toEqual(["possible_hijack critical", "registrar_changed critical"]);
  });

  it("has lost its name servers only where the registry says that there are none", () => {
    expect(watch(listed).check(8, { nameservers: [] })).toEqual([]);
    const { check } = watch(synced({ status: "active" }));
    const undelegated = { nameservers: [], statuses: [LOCK, "inactive"] };
    expect([check(8, undelegated), check(15, undelegated)]).toEqual([
      ["All name servers of example.com were removed, so it no longer resolves"],
      [],
    ]);
  });

  it("counts one sign from each witness", () => {
    const { check, tell, problems } = watch(listed);
    tell(7, unlocked);
    expect(check(8, { statuses: ["active"], nameservers: ["ns.thief.example"] })).toHaveLength(1);
    expect(problems()).toEqual(["possible_hijack critical"]);
  });

  it.each<[string, Step, Registration]>([
    ["name servers", delegated("ns.new.example"), { nameservers: ["ns.new.example"] }],
    ["a lock", unlocked, { statuses: ["active"] }],
    ["a transfer", leaving, { statuses: [LOCK, "pending transfer"] }],
    ["a hold", synced({ status: "suspended" }), { statuses: [LOCK, "client hold"] }],
  ])("makes one piece of news of %s, whichever witness is first", (_, report, record) => {
    const providerFirst = watch(listed);
    expect(providerFirst.tell(7, report).echoes).toEqual([]);
    const problems = providerFirst.problems();
    expect([providerFirst.check(8, record), providerFirst.problems()]).toEqual([[], problems]);

    const registryFirst = watch(listed);
    expect(registryFirst.check(8, record)).toHaveLength(1);
    expect(registryFirst.tell(8.5, report)).toMatchObject({ echoes: [{}], news: [] });
  });

  it("raises no alarm for a move to another of one's connections", () => {
    const { check, tell, problems } = watch(listed);
    tell(5, at("b", coming));
    expect(check(6, { statuses: ["pending transfer"] })).toEqual([]);
    tell(10, at("b", came));
    expect(check(11, { ...THEIRS, nameservers: ["ns.new.example"] })).toEqual([]);
    expect(problems()).toEqual([]);
  });

  it("is deleted at the registry while the provider calls it active", () => {
    const { check, problems, state } = watch(listed);
    check(8, { statuses: ["redemption period"] });
    expect(problems()).toEqual(["redemption critical"]);
    expect(check(20, null)).toHaveLength(1);
    expect([problems(), state().status]).toEqual([["registry_deleted critical"], "active"]);
  });

  it.each([
    ["two days", "2027-12-04", []],
    ["a month", "2028-01-06", ["expiry_conflict warning"]],
    ["a year that the registrar has yet to pass on", "2026-12-06", ["expiry_conflict warning"]],
  ])("with an expiry that differs by %s", (_, expiresOn, expected) => {
    const { tell, problems } = watch(listed, { ...USUAL, expiresOn });
    expect(problems()).toEqual([]);
    tell(10);
    expect(problems()).toEqual(expected);
  });

  it("does not doubt an early renewal while the registry's own date is still to come", () => {
    const { tell, problems } = watch(listed);
    tell(300, synced({ expiresOn: "2028-12-06" }));
    tell(338);
    expect(problems()).toEqual([]);
  });
});

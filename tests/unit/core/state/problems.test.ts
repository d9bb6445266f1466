import { describe, expect, it } from "vitest";
import type { VerificationFacts } from "@/lib/shared/model/domains";
import { adviceFor, PROBLEM_KINDS, type ProblemKind } from "@/lib/shared/model/problems";
import {
  after,
  came,
  coming,
  day,
  delegated,
  expired,
  imported,
  kindsAfter,
  leaving,
  left,
  locked,
  on,
  registered,
  renewed,
  stayed,
  step,
  type Step,
  synced,
  unlocked,
  witnessed,
} from "./stories";

function verification(state: VerificationFacts["state"], more: Partial<VerificationFacts> = {}) {
  return step("verification", "info", { verification: { state, ...more } });
}

const deleted = step("deletion", "succeeded", { status: "deleted", redemptionEndsOn: "2027-02-01" });
const restored = step("restore", "succeeded", { status: "active" });
const registrant = step("registrant", "succeeded");
const [ours, theirs] = [
  { key: "iana:1", name: "Ours" },
  { key: "iana:2", name: "Theirs" },
];

const STORIES: Record<ProblemKind, { opens: Step[]; closes: Step }> = {
  possible_hijack: { opens: [registered, unlocked, delegated("ns.other.example")], closes: locked },
  registrar_changed: {
    opens: [registered, witnessed({ registrar: ours }, "noted"), witnessed({ registrar: theirs })],
    closes: witnessed({ registrar: ours }),
  },
  registry_hold: { opens: [registered, witnessed({ status: "suspended" })], closes: witnessed({ status: "active" }) },
  registry_deleted: { opens: [registered, witnessed({ status: "deleted" })], closes: witnessed({ status: "active" }) },
  transfer_out: { opens: [registered, leaving], closes: stayed },
  renewal_failed: { opens: [registered, step("renewal", "failed")], closes: renewed },
  overdue: { opens: [synced({ status: "active", expiresOn: "2026-12-20", autoRenew: true })], closes: renewed },
  renewal_pending: {
    opens: [synced({ status: "active", expiresOn: "2027-01-25" }), step("renewal", "pending", { mention: "draft" })],
    closes: renewed,
  },
  expiry_conflict: {
    opens: [synced({ status: "active", expiresOn: "2027-12-06" }), imported({ expiresOn: "2028-12-06" })],
    closes: renewed,
  },
  suspended: { opens: [registered, synced({ status: "suspended" })], closes: synced({ status: "active" }) },
  expired: { opens: [registered, expired], closes: renewed },
  redemption: { opens: [registered, expired, deleted], closes: restored },
  restore_failed: {
    opens: [step("deletion", "succeeded", { status: "deleted" }), step("restore", "failed")],
    closes: restored,
  },
  deadline_near: {
    opens: [synced({ status: "active", expiresOn: "2027-01-25", autoRenew: false })],
    closes: synced({ autoRenew: true }),
  },
  verification_due: { opens: [registered, verification("pending")], closes: verification("verified") },
  verification_bounced: { opens: [verification("pending"), verification("bounced")], closes: verification("verified") },
  verification_suspended: {
    opens: [verification("bounced"), verification("suspended")],
    closes: verification("verified"),
  },
  zone_invalid: {
    opens: [step("dns", "failed", { zoneCheck: "invalid" })],
    closes: step("dns", "succeeded", { zoneCheck: "valid" }),
  },
  dispute_open: {
    opens: [step("dispute", "pending", { dispute: "open" })],
    closes: step("dispute", "info", { dispute: "closed" }),
  },
  missing: { opens: [registered, synced({ status: "missing" })], closes: synced({ status: "active" }) },
  registration_failed: { opens: [step("registration", "failed")], closes: registered },
  transfer_in_failed: { opens: [coming, step("transfer_in", "cancelled")], closes: came },
  transfer_stalled: { opens: [on(-8, coming), on(-1, coming)], closes: came },
};

describe("problems", () => {
  it.each(PROBLEM_KINDS)("%s opens, and closes when the event that fixes it arrives", (kind) => {
    const { opens, closes } = STORIES[kind];
    expect(kindsAfter(opens)).toEqual([kind]);
    expect(kindsAfter([...opens, closes])).toEqual([]);
  });

  it("end with a completed transfer out", () => {
    const steps = [registered, step("renewal", "failed"), verification("pending"), unlocked, leaving];
    expect(kindsAfter(steps)).toEqual(["possible_hijack", "renewal_failed", "transfer_out", "verification_due"]);
    expect(kindsAfter([...steps, left])).toEqual([]);
  });

  it("keep a failed renewal open through a retry and a restated expiry, until the expiry moves", () => {
    const steps = [
      registered,
      step("renewal", "failed"),
      step("renewal", "pending"),
      synced({ expiresOn: "2027-12-06" }),
    ];
    expect(after(steps).problems).toMatchObject([
      { kind: "renewal_failed", dueOn: "2027-12-06", detail: "renewal failed" },
    ]);
    expect(kindsAfter([...steps, synced({ expiresOn: "2028-12-06" })])).toEqual([]);
  });

  it("keep verification cases apart", () => {
    const steps = [verification("pending", { caseId: "1" }), verification("pending", { caseId: "2" })];
    expect(after([...steps, verification("verified", { caseId: "1" })]).problems).toMatchObject([{ eventId: "evt_1" }]);
    expect(kindsAfter([...steps, verification("verified")])).toEqual([]);
  });
});

describe("with time alone", () => {
  it("a deadline with auto-renew off opens at 30 days and turns critical at 7, by the earlier date", () => {
    const steps = [synced({ status: "active", expiresOn: "2027-03-09", renewBy: "2027-03-02", autoRenew: false })];
    expect(after(steps, day(29))).toMatchObject({ problems: [], reviewAt: day(30) });
    expect(after(steps, day(30))).toMatchObject({
      problems: [{ severity: "warning", dueOn: "2027-03-02" }],
      reviewAt: day(53),
    });
    expect(after(steps, day(53))).toMatchObject({ problems: [{ severity: "critical" }], reviewAt: day(61) });
  });

  it("a transfer is stalled a week after its first step", () => {
    expect(after([coming, coming], day(6))).toMatchObject({ problems: [], reviewAt: day(7) });
    expect(kindsAfter([coming, coming], day(7))).toEqual(["transfer_stalled"]);
  });

  it("redemption lasts through its last day", () => {
    expect(after([deleted], day(31.5))).toMatchObject({ problems: [{ dueOn: "2027-02-01" }], reviewAt: day(32) });
    expect(kindsAfter([deleted], day(32))).toEqual([]);
  });

  it("verification counts down to each deadline in turn, also after a reminder that names none", () => {
    const deadlines = [
      { kind: "deletion", at: day(40).toISOString() },
      { kind: "dedelegation", at: day(10).toISOString() },
    ];
    const steps = [verification("pending", { deadlines }), verification("pending")];
    expect(after(steps, day(2)).problems).toMatchObject([
      { severity: "warning", dueAt: +day(10), dueKind: "dedelegation" },
    ]);
    expect(after(steps, day(11)).problems).toMatchObject([
      { severity: "critical", dueAt: +day(40), dueKind: "deletion" },
    ]);
    expect(adviceFor("verification_due", "deletion").consequence).toContain("deleted");
  });
});

describe("a possible hijack", () => {
  const [ours, theirs] = [delegated("ns.ours.example"), delegated("ns.theirs.example")];

  it.each<[string, Step[], boolean]>([
    ["lock removed and transfer begun", [unlocked, leaving], true],
    ["registrant changed and transfer begun", [registrant, leaving], true],
    [
      "changes found by a sync",
      [
        synced({ transferLock: true, nameservers: ["a.example"] }),
        on(9, synced({ transferLock: false, nameservers: ["b.example"] })),
      ],
      true,
    ],
    ["one sign alone", [registered, unlocked], false],
    ["two signs a week apart", [unlocked, on(7, theirs)], false],
    [
      "the first sight of an unlocked domain in a list",
      [synced({ transferLock: false, nameservers: ["a.example"] })],
      false,
    ],
    ["name servers stated again unchanged", [on(-9, ours), ours, unlocked], false],
    ["name servers put back", [on(-9, ours), unlocked, theirs, ours], false],
    ["a new domain's first name servers", [on(0, came), on(0.001, ours), unlocked], false],
    [
      "a registration that states no lock and its name servers",
      [step("registration", "succeeded", { transferLock: false, nameservers: ["a.example"] })],
      false,
    ],
    ["a transfer that was called off", [unlocked, leaving, stayed], false],
  ])("%s", (_, steps, suspected) => {
    expect(kindsAfter(steps, day(10)).includes("possible_hijack")).toBe(suspected);
  });

  it("is a warning beside its critical transfer, until more has changed than any transfer needs", () => {
    const severities = (steps: Step[]) =>
      Object.fromEntries(after(steps).problems.map(({ kind, severity }) => [kind, severity]));
    expect(severities([unlocked, leaving])).toEqual({ transfer_out: "critical", possible_hijack: "warning" });
    for (const sign of [theirs, registrant])
      expect(severities([unlocked, leaving, sign])).toEqual({ transfer_out: "critical", possible_hijack: "critical" });
  });

  it("names its signs in order", () => {
    const problem = after([unlocked, theirs, leaving]).problems.find(({ kind }) => kind === "possible_hijack");
    expect(problem?.detail).toBe("Transfer lock removed, then name servers changed, then transfer out started");
  });
});

import { describe, expect, it } from "vitest";
import { Clock } from "@/lib/core/state/clock";
import { foldEvent, type Holding } from "@/lib/core/state/holding";
import { deriveProblems } from "@/lib/core/state/rules";
import { readDomain } from "@/lib/core/state/state";
import type { DomainFacts } from "@/lib/shared/model/domains";
import { HOUR } from "@/lib/shared/text/dates";
import {
  after,
  at,
  came,
  contextAt,
  day,
  eventsOf,
  from,
  imported,
  kindsAfter,
  leaving,
  left,
  on,
  registered,
  renewed,
  step,
  type Step,
  synced,
  unlocked,
} from "./stories";

const verdicts = (...args: Parameters<typeof after>) =>
  after(...args)
    .problems.map(({ kind, severity }) => `${kind} ${severity}`)
    .sort();
const syncedOn = (offset: number) => ({ syncedAt: new Map([["a", +day(offset)]]) });
const active = (facts: DomainFacts) => step("registration", "succeeded", { status: "active", ...facts });

describe("a transfer out with no word of its end", () => {
  it("is a warning once the lock that was removed is back on", () => {
    expect(verdicts([registered, unlocked, leaving, synced({ transferLock: true })])).toEqual(["transfer_out warning"]);
  });

  it("stays critical beside a lock that was never seen to change", () => {
    expect(verdicts([registered, leaving, synced({ transferLock: true })])).toEqual(["transfer_out critical"]);
  });
});

describe("a deadline that passes in silence", () => {
  const due = { expiresOn: "2027-01-10" };

  it("is overdue from the next day, or two days later where auto-renew is on", () => {
    expect(verdicts([active(due)], day(9.9))).toEqual([]);
    expect(verdicts([active(due)], day(10))).toEqual(["overdue critical"]);
    expect(after([active({ ...due, autoRenew: true })], day(11.9))).toMatchObject({ problems: [], reviewAt: day(12) });
    expect(verdicts([active({ ...due, autoRenew: true })], day(12))).toEqual(["overdue critical"]);
  });

  it("goes by the workspace's calendar", () => {
    expect(verdicts([active(due)], day(9.5), { utcOffsetMs: 13 * HOUR })).toEqual(["overdue critical"]);
    expect(verdicts([active(due)], day(10.3), { utcOffsetMs: -10 * HOUR })).toEqual([]);
  });

  it("is a warning that says what would help, where no renewal could be heard of", () => {
    expect(after([imported(due)], day(17)).problems).toMatchObject([
      { kind: "overdue", severity: "warning", detail: expect.stringContaining("Connect the provider") },
    ]);
    const openprovider = [from("openprovider", "webhook", active(due))];
    expect(after(openprovider, day(17)).problems).toMatchObject([
      { severity: "warning", detail: expect.stringContaining("API credentials") },
    ]);
    expect(verdicts(openprovider, day(17), syncedOn(16))).toEqual(["overdue critical"]);
    expect(verdicts(openprovider, day(30), syncedOn(16))).toEqual(["overdue warning"]);
  });

  it("stops being critical when nothing has confirmed the date for months", () => {
    const dnsimple = [from("dnsimple", "webhook", active(due))];
    expect(verdicts(dnsimple, day(49))).toEqual(["overdue critical"]);
    expect(verdicts(dnsimple, day(120))).toEqual(["overdue warning"]);
  });

  it("is a warning where no list could show a renewal whose webhook was lost, unless the date was just stated", () => {
    const stated = (expiresOn: string) => [from("coldmail", "webhook", active({ expiresOn }))];
    expect(after(stated(due.expiresOn), day(10)).problems).toMatchObject([
      { kind: "overdue", severity: "warning", detail: expect.stringContaining("lost webhook") },
    ]);
    expect(verdicts(stated("2026-11-22"), day(1))).toEqual(["overdue critical"]);
  });

  it("follows the renewal date where the expiry is stale", () => {
    const steps = [synced({ status: "active", expiresOn: "2026-12-01" }), synced({ renewBy: "2027-07-20" })];
    expect(after(steps)).toMatchObject({ problems: [], deadline: { value: "2027-07-20" } });
  });
});

it("calls a failed renewal critical until its grace period ends, and after that only where a list can confirm it", () => {
  const failed = (provider: string) =>
    [active({ expiresOn: "2027-01-10" }), step("renewal", "failed")].map((what) => from(provider, "webhook", what));
  expect(verdicts(failed("coldmail"), day(16.9))).toContain("renewal_failed critical");
  expect(verdicts(failed("coldmail"), day(17))).toContain("renewal_failed warning");
  expect(verdicts(failed("dnsimple"), day(60))).toContain("renewal_failed critical");
});

it("believes a transfer away over a list that was read within a day of it, but not over a later one", () => {
  const away = on(0, step("transfer_out", "succeeded", { status: "transferred_out" }));
  const statusAfter = (days: number) => after([on(days, synced({ status: "active" })), away], day(3)).status;
  expect([statusAfter(0.5), statusAfter(2)]).toEqual(["transferred_out", "active"]);
});

describe("a lapsed domain", () => {
  it("stays in the portfolio for as long as it can be restored", () => {
    const steps = [registered, step("deletion", "succeeded", { status: "deleted", redemptionEndsOn: "2027-02-01" })];
    expect(after(steps, day(31.9))).toMatchObject({ inPortfolio: true, problems: [{ dueOn: "2027-02-01" }] });
    expect(after(steps, day(32))).toMatchObject({ inPortfolio: false, problems: [] });
    expect(after([...steps, imported({ expiresOn: "2028-01-01" })])).toMatchObject({
      status: "deleted",
      problems: [{ kind: "redemption" }],
    });
  });

  it("is due at the end of the provider's usual grace period", () => {
    const steps = [from("coldmail", "webhook", step("expiry", "info", { status: "expired", expiresOn: "2027-01-01" }))];
    expect(after(steps).problems).toMatchObject([{ kind: "expired", dueOn: "2027-01-08", dueKind: "estimate" }]);
  });
});

describe("a mention", () => {
  const suspended = step("verification", "info", { status: "suspended", verification: { state: "suspended" } });

  it.each(["mirror", "hosting", "draft"] as const)("as a %s decides nothing", (mention) => {
    const named = at("b", step("registration", "succeeded", { mention, status: "active", expiresOn: "2030-01-01" }));
    expect(after([named])).toMatchObject({ status: "unknown", inPortfolio: false, problems: [] });
    expect(after([registered, suspended, named])).toMatchObject({
      status: "suspended",
      deadline: { value: "2027-12-06" },
    });
    expect(after([imported({ expiresOn: "2027-06-01" }), named])).toMatchObject({
      inPortfolio: true,
      deadline: { value: "2027-06-01" },
    });
  });

  it("in a list takes back what earlier lists said of a mirror", () => {
    const steps = [
      registered,
      suspended,
      at("b", synced({ status: "active" })),
      at("b", synced({ mention: "mirror" })),
    ];
    expect(kindsAfter(steps)).toEqual(["verification_suspended"]);
  });
});

describe("orders", () => {
  const draft = (outcome: "pending" | "cancelled", orderId: string) =>
    step("renewal", outcome, { mention: "draft", orderId });
  const soon = synced({ status: "active", expiresOn: "2027-01-08" });

  it("raise nothing for a draft that another order cleared", () => {
    const done = step("renewal", "succeeded", { orderId: "2", expiresOn: "2028-01-08" });
    expect(kindsAfter([soon, draft("pending", "1"), done, draft("cancelled", "1")])).toEqual([]);
    expect(kindsAfter([soon, draft("pending", "1"), done, step("renewal", "failed", { orderId: "1" })])).toEqual([]);
    expect(kindsAfter([soon, done, draft("pending", "3"), step("renewal", "failed", { orderId: "3" })])).toEqual([
      "renewal_failed",
    ]);
  });

  it("keep a failure open when a draft is withdrawn", () => {
    expect(kindsAfter([soon, step("renewal", "failed", { orderId: "2" }), draft("cancelled", "1")])).toEqual([
      "renewal_failed",
    ]);
  });

  it("report the renewal that still waits, and not one that was withdrawn", () => {
    const steps = [soon, draft("pending", "1"), draft("pending", "2"), draft("cancelled", "2")];
    expect(after(steps).problems).toMatchObject([{ kind: "renewal_pending", severity: "critical", eventId: "evt_1" }]);
    expect(kindsAfter([...steps, draft("cancelled", "1")])).toEqual([]);
  });

  it("let one transfer fail while another goes on, and forget one that is withdrawn", () => {
    const coming = (orderId: string) => step("transfer_in", "pending", { status: "pending", orderId });
    const steps = [coming("1"), coming("2"), step("transfer_in", "failed", { orderId: "1" })];
    expect(after(steps)).toMatchObject({ status: "pending", problems: [] });
    const withdrawn = step("transfer_in", "cancelled", { mention: "draft", orderId: "2" });
    expect(after([coming("2"), withdrawn], day(30))).toMatchObject({ inPortfolio: false, problems: [] });
  });

  it("raise nothing for a failed order of a name that is held", () => {
    expect(kindsAfter([registered, step("registration", "failed"), step("transfer_in", "failed")])).toEqual([]);
  });
});

describe("a file", () => {
  const listed = synced({ status: "active", expiresOn: "2027-01-07", autoRenew: false });
  const billed = imported({ expiresOn: "2028-01-07" });

  it("never postpones a date that the provider's list keeps stating", () => {
    expect(verdicts([on(-200, listed), on(1, billed)], day(3), syncedOn(3))).toEqual([
      "deadline_near critical",
      "expiry_conflict warning",
    ]);
  });

  it("does not postpone it when the sync starts failing", () => {
    expect(after([listed, billed], day(60), syncedOn(0)).deadline?.value).toBe("2027-01-07");
  });

  it("is no disagreement when it is older than the provider's word", () => {
    expect(verdicts([billed, listed], day(2), syncedOn(2))).toEqual(["deadline_near critical"]);
    expect(verdicts([listed, imported({ expiresOn: "2026-01-07" })], day(2), syncedOn(2))).toEqual([
      "deadline_near critical",
    ]);
  });

  it("brings back a domain that was transferred away", () => {
    expect(after([registered, left, billed])).toMatchObject({ inPortfolio: true, deadline: { value: "2028-01-07" } });
  });

  it("does not explain a domain that went missing", () => {
    expect(after([registered, synced({ status: "missing" }), billed])).toMatchObject({
      inPortfolio: true,
      problems: [{ kind: "missing" }],
    });
  });
});

describe("events with no time of their own", () => {
  const hook = (minutes: number, what: Step, updatedAt?: number): Step => ({
    ...from("dnsimple", "webhook", on(minutes / 1440, what)),
    facts: { ...what.facts, ...(updatedAt !== undefined && { recordUpdatedAt: day(updatedAt / 1440).toISOString() }) },
  });

  it("do not undo a departure, though a new arrival does", () => {
    const steps = [hook(0, registered), hook(10, left), hook(20, renewed), hook(30, renewed), hook(40, renewed)];
    expect(after(steps)).toMatchObject({ status: "transferred_out", inPortfolio: false });
    expect(after([...steps, hook(50, came)]).status).toBe("active");
  });

  it("are ordered by their record when one is a late retry", () => {
    const renew = (autoRenew: boolean) => step("settings", "succeeded", { autoRenew });
    expect(after([hook(10, renew(false), 9), hook(60, renew(true), 5)]).values.autoRenew?.value).toBe(false);
    expect(after([hook(10, renew(false), 9), hook(600, renew(true), 5)]).values.autoRenew?.value).toBe(true);
  });

  it("do not take back a renewal", () => {
    const lapsed = step("expiry", "info", { status: "expired", expiresOn: "2027-01-01" });
    expect(after([hook(10, renewed), hook(60, lapsed)])).toMatchObject({
      status: "active",
      deadline: { value: "2028-12-06" },
      problems: [],
    });
  });

  it("outrank nothing when they are uploaded", () => {
    const old = [active({ expiresOn: "2026-12-06" }), step("renewal", "failed")].map((what) =>
      from("coldmail", "upload", what),
    );
    expect(after([from("coldmail", "webhook", renewed), ...old])).toMatchObject({
      deadline: { value: "2028-12-06" },
      problems: [],
    });
  });
});

it("carries what was open at a deleted connection over to the same account added again", () => {
  const suspended = step("verification", "info", { status: "suspended", verification: { state: "suspended" } });
  const verified = step("verification", "succeeded", { verification: { state: "verified" } });
  function problemsAfter(steps: Step[]) {
    const holdings = eventsOf([registered, suspended, ...steps]).reduce<readonly Holding[]>(foldEvent, []);
    const clock = new Clock(contextAt(day(9)));
    const state = readDomain(
      holdings.map((held) => ({ ...held, detached: held.connectionId === "a" })),
      clock,
    );
    return deriveProblems(state, clock);
  }
  const found = at("b", synced({ status: "active" }));
  expect(problemsAfter([found])).toMatchObject([{ kind: "verification_suspended", connectionId: "b" }]);
  expect(problemsAfter([found, at("b", verified)])).toEqual([]);
  expect(problemsAfter([{ ...found, provider: "opusdns" }])).toEqual([]);
});

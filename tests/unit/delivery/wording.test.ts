import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { composeMail } from "@/lib/delivery/channels/compose-mail";
import type { Notice, NotifiedEvent } from "@/lib/delivery/channels/types";
import { settings } from "@/lib/infra/runtime/settings";
import { anEvent, aNotice, aProblem } from "./fixtures";

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2027-02-25T23:30:00Z") });
  onTestFinished(() => void vi.useRealTimers());
});

const mailOf = (events: NotifiedEvent[], changes?: Partial<Notice>) => composeMail(aNotice(events, changes), {});
const opened = { type: "herald.problem_opened", summary: "Renewal failed: orchard.example" };

describe("a message about a problem", () => {
  it.each([
    [{}, "UTC", "1 Mar 2027 (in 4 days)"],
    [{}, "Pacific/Auckland", "1 Mar 2027 (in 3 days)"],
    [{ dueOn: "2027-02-15" }, "UTC", "15 Feb 2027 (10 days ago)"],
    [{ dueOn: null, dueAt: "2027-02-26T23:00:00.000Z" }, "Europe/Berlin", "27 Feb 2027 (tomorrow)"],
    [{ dueIsEstimate: true }, "UTC", "About 1 Mar 2027 (in 4 days). The provider gave no date."],
    [{ dueOn: null, dueAt: null }, "UTC", "None is known. Act as soon as you can."],
  ])("gives the deadline %j in %s", (due, timeZone, deadline) => {
    expect(mailOf([anEvent({ problems: [aProblem(due)] })], { timeZone }).text).toContain(`Deadline: ${deadline}\n`);
  });

  it("is as severe as its open problem, but not as one that someone snoozed", () => {
    expect(mailOf([anEvent({ problems: [aProblem()] })]).subject).toContain("Critical: ");
    const snoozed = mailOf([anEvent({ problems: [aProblem({ state: "snoozed", handledBy: "desk@shop.example" })] })]);
    expect(snoozed.subject).not.toContain("Critical");
    expect(snoozed.text).toContain("Problem: Renewal failed (snoozed by desk@shop.example)");
  });

  it("names the other open problems, and the customer once", () => {
    const problems = [aProblem(), aProblem({ id: "prb_2", title: "Suspended", dueOn: null, dueAt: null })];
    const { text } = mailOf([anEvent({ problems, details: [{ label: "Customer", value: "Orchard Ltd" }] })]);
    expect(text).toContain("Also open: Suspended\n");
    expect(text.match(/Orchard Ltd/g)).toHaveLength(1);
  });

  it("gives no advice once the problem is resolved", () => {
    const problems = [aProblem({ state: "closed", resolution: "orchard.example was renewed" })];
    const { text } = mailOf([anEvent({ ...opened, problems })], { occasion: "replay" });
    expect(text).toContain("Since resolved: orchard.example was renewed");
    expect(text).not.toContain("What to do");
  });

  it("says which of several domains has the problem and the customer, and links to the event", () => {
    const { text } = mailOf([anEvent({ domains: ["a.example", "orchard.example"], problems: [aProblem()] })]);
    expect(text).toContain("Customer: Orchard Ltd (orchard.example)\nProblem: Renewal failed on orchard.example");
    expect(text).toContain("/inbox?event=evt_1");
  });
});

describe("a summary", () => {
  it("links to its list, and says when it leaves lines out", () => {
    const details = Array.from({ length: 30 }, (_, n) => ({ label: "Critical", value: `shop${n}.example` }));
    const { text } = mailOf([anEvent({ domains: [], details, link: "/problems?connectionId=con_1" })]);
    expect(text).toContain("Critical: shop24.example\n\nMore details are in Herald.");
    expect(text).toContain(`Open the list: ${settings().appUrl}/problems?connectionId=con_1`);
  });
});

describe("a digest", () => {
  it("does not put a problem that has been resolved before one that is open", () => {
    const over = anEvent({ ...opened, severity: "critical", problems: [aProblem({ state: "closed" })] });
    const { subject, text } = mailOf([over, anEvent({ domains: ["open.example"] })], { occasion: "digest" });
    expect(subject).toBe("[Herald] Digest: 2 events (1 warning): open.example");
    expect(text).toMatch(/\nWarning · .*\nSince resolved · /s);
  });

  it("names its worst domains, advises once for each kind of problem, and links to its period", () => {
    const failed = ["a", "b", "c", "d"].map((name) => {
      const domain = `${name}.example`;
      return anEvent({ domains: [domain], problems: [aProblem({ domain })] });
    });
    const routine = anEvent({ severity: "info", occurredAt: "2027-01-31T08:00:00.000Z" });
    const { subject, text } = mailOf([routine, anEvent(), ...failed], { occasion: "digest" });
    expect(subject).toBe(
      "[Herald] Digest: 6 events (4 critical, 1 warning): a.example, b.example, c.example and 1 more",
    );
    expect(text.match(/Critical · Renewal failed, due 1 Mar 2027 · Orchard Ltd/g)).toHaveLength(4);
    expect(text.split(aProblem().action)).toHaveLength(2);
    expect(decodeURIComponent(text)).toContain("/inbox?from=2027-01-31T08:00:00.000Z&to=2027-02-01T23:30:00.000Z");
  });
});

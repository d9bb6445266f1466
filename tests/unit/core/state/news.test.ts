import { expect, it } from "vitest";
import { type JudgedDomain, judgeDomain } from "@/lib/core/state/judge";
import {
  contextAt,
  day,
  eventsOf,
  leaving,
  on,
  registered,
  renewed,
  stayed,
  step,
  type Step,
  synced,
  unlocked,
} from "./stories";

/** One domain, judged again at each step. Each step gives the news that it caused. */
function watch() {
  let domain: JudgedDomain = { holdings: [], problems: [] };
  let count = 0;
  function verdictOn(offset: number, ...steps: Step[]) {
    const events = eventsOf(steps.map((what) => on(offset, what))).map((event) => ({ ...event, id: `evt_${count++}` }));
    return (domain = judgeDomain(domain, events, contextAt(day(offset))));
  }
  const newsOn = (offset: number, ...steps: Step[]) =>
    verdictOn(offset, ...steps).news.map(({ kind, problem }) => `${problem.kind} ${kind}`);
  return { verdictOn, newsOn };
}

it("tells once each that time has opened a problem, made it critical and replaced it", () => {
  const { newsOn } = watch();
  expect(newsOn(0, synced({ status: "active", expiresOn: "2027-03-02", autoRenew: false }))).toEqual([]);
  expect([30, 31, 53, 54].map((offset) => newsOn(offset))).toEqual([
    ["deadline_near opened"],
    [],
    ["deadline_near worsened"],
    [],
  ]);
  expect(newsOn(61)).toEqual(["deadline_near resolved", "overdue opened"]);
  expect(newsOn(62, renewed)).toEqual(["overdue resolved"]);
});

it("keeps quiet about a problem that flaps, and tells of its end once that has lasted", () => {
  const { newsOn, verdictOn } = watch();
  const told = Array.from({ length: 20 }, (_, hour) => newsOn(hour / 24, hour % 2 ? stayed : leaving)).flat();
  expect(told).toEqual(["transfer_out opened", "transfer_out resolved", "transfer_out opened"]);
  expect(verdictOn(1)).toMatchObject({ news: [], reviewAt: day(2 + 19 / 24) });
  expect(newsOn(3)).toEqual(["transfer_out resolved"]);
  expect(newsOn(4)).toEqual([]);
});

it("names the event that caused each piece of news", () => {
  const { verdictOn } = watch();
  verdictOn(0, registered);
  const { news, links } = verdictOn(1, unlocked, step("registrant", "succeeded"), step("dns", "succeeded"));
  expect(news).toMatchObject([{ kind: "opened", causeId: "evt_2", problem: { kind: "possible_hijack" } }]);
  expect(links).toEqual([{ eventId: "evt_2", problemId: news[0]!.problem.id }]);
});

it("has no news of a problem that one batch opens and resolves, but keeps it with what resolved it", () => {
  const { news, problems } = watch().verdictOn(1, registered, step("renewal", "failed"), renewed);
  expect(news).toEqual([]);
  expect(problems).toMatchObject([{ kind: "renewal_failed", resolution: "renewal succeeded" }]);
});

it("holds back what history opens, until a live event changes it", () => {
  const { newsOn, verdictOn } = watch();
  expect(verdictOn(0, { ...leaving, history: true })).toMatchObject({ news: [], problems: [{ deferredFor: "a" }] });
  expect(newsOn(0.1)).toEqual([]);
  expect(newsOn(0.2, step("dns", "succeeded"))).toEqual([]);
  expect(verdictOn(0.3, stayed)).toMatchObject({ news: [], problems: [{ deferredFor: undefined }] });
});

it("takes a case that goes on under another id for the same problem", () => {
  const { newsOn } = watch();
  const pending = (caseId?: string) => step("verification", "info", { verification: { state: "pending", caseId } });
  expect(newsOn(0, pending())).toEqual(["verification_due opened"]);
  expect(newsOn(1, pending("7"))).toEqual([]);
});

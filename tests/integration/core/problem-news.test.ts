import { describe, expect, it } from "vitest";
import { recordEvents } from "@/lib/core/events/record";
import { reviewDueDomains } from "@/lib/core/problems/review.sql";
import { announceFinished } from "@/lib/core/problems/tasks";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { DAY, fromNow, HOUR, MINUTE } from "@/lib/shared/text/dates";
import { record, storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import {
  coming,
  expired,
  left,
  registered,
  renewed,
  type Step,
  step,
  synced,
  unlocked,
} from "../../unit/core/state/stories";
import { eventsOf, inDays, numbered, toldTo } from "../portfolio/support";

const herald = useHerald({ worker: false });

/** A workspace with a program and a person who take everything, and a person who takes only what is critical. */
async function setUp() {
  const ws = await herald.workspace();
  const { draftsOf, tell } = await storyteller(ws);
  const program = await ws.webhook();
  const person = await ws.webhook({ kind: "slack" });
  const onCall = await ws.webhook({ kind: "slack", minSeverity: "critical" });
  const ago = (ms: number, name: string, what: Step) => tell(name, [what], { occurredAt: fromNow(-ms) });
  const inbox = async () => (await ws.list("/events?inbox=true&acknowledged=false")).map(({ type }) => type);
  return { ws, draftsOf, tell, program, person, onCall, ago, inbox };
}

const newOwner: Step = { ...step("registrant", "succeeded"), severity: "warning" };
const failed: Step = { ...step("renewal", "failed"), severity: "critical" };

describe("one happening", () => {
  it("reaches a person once, at the graver severity, and a program as both events", async () => {
    const { ws, program, person, onCall, ago, inbox } = await setUp();
    await ago(2 * HOUR, "shop.example", { ...unlocked, severity: "warning" });
    const [cause] = await ago(HOUR, "shop.example", newOwner);

    expect(await toldTo(onCall)).toEqual(["herald.problem_opened"]);
    expect(await toldTo(person)).toEqual(["settings.succeeded", "herald.problem_opened"]);
    expect(await toldTo(program)).toEqual(["settings.succeeded", "registrant.succeeded", "herald.problem_opened"]);
    expect(await inbox()).toEqual(["herald.problem_opened", "settings.succeeded"]);

    const [news] = await ws.list("/events?type=herald.problem_opened");
    const problems = [{ kind: "possible_hijack", state: "open" }];
    expect(news).toMatchObject({ severity: "critical", summary: "Possible hijack: shop.example", problems });
    expect(await ws.get(`/events/${cause}`)).toMatchObject({ problems });
    await ws.post("/events/ack", { ids: [news.id] });
    expect((await ws.get(`/events/${cause}`)).acknowledgedAt).not.toBeNull();
  });

  it("stays the provider's own event for a person where that is as grave", async () => {
    const { ws, program, person, ago, inbox } = await setUp();
    await ago(HOUR, "shop.example", failed);
    await ago(MINUTE, "shop.example", renewed);

    expect(await toldTo(person)).toEqual(["renewal.failed", "renewal.succeeded"]);
    expect(await inbox()).toEqual(["renewal.succeeded", "renewal.failed"]);
    expect(await toldTo(program)).toEqual([
      "renewal.failed",
      "herald.problem_opened",
      "renewal.succeeded",
      "herald.problem_resolved",
    ]);
    expect(await ws.list("/problems?state=closed")).toMatchObject([{ resolution: "renewal succeeded" }]);
  });

  it("is told as a problem where the provider's event is switched off", async () => {
    const { ws, ago } = await setUp();
    const important = await ws.webhook({ kind: "slack", notifyOn: "important" });
    await ago(HOUR, "shop.example", expired);
    expect(await toldTo(important)).toEqual(["herald.problem_opened"]);
  });
});

describe("the passing of time", () => {
  it("is told once at each turn, however many workers look", async () => {
    const { ws, onCall, ago } = await setUp();
    await ago(HOUR, "shop.example", synced({ status: "active", expiresOn: inDays(40), autoRenew: false }));
    await ago(HOUR, "slow.example", coming);
    for (const days of [8, 11, 12, 34, 35]) await Promise.all([0, 1].map(() => reviewDueDomains(fromNow(days * DAY))));

    const news = await eventsOf(ws, { source: "herald" });
    expect(news.map(({ type, severity, summary }) => [type, severity, summary.split(",")[0]])).toEqual([
      ["herald.problem_opened", "warning", "Transfer pending too long: slow.example"],
      ["herald.problem_opened", "warning", "Due soon with auto-renew off: shop.example"],
      ["herald.problem_worsened", "critical", "Now critical. Due soon with auto-renew off: shop.example"],
    ]);
    expect(await toldTo(onCall)).toEqual(["herald.problem_worsened"]);
  });
});

it("raises the news once when the transaction that first tried is lost", async () => {
  const { ws, draftsOf, onCall } = await setUp();
  const drafts = draftsOf("shop.example", [expired], { occurredAt: fromNow(-HOUR) });
  const crashed = inTransaction(async (tx) => {
    await recordEvents(tx, drafts);
    throw new Error("Crash");
  });
  await expect(crashed).rejects.toThrow("Crash");
  expect(await ws.list("/problems")).toEqual([]);
  await record(drafts);
  await record(drafts);
  expect(await toldTo(onCall)).toEqual(["herald.problem_opened"]);
});

it("does not flood for a problem that flaps", async () => {
  const { ws, ago } = await setUp();
  const active = synced({ status: "active" });
  for (let turn = 10; turn > 0; turn--) await ago(turn * MINUTE, "shop.example", turn % 2 ? active : expired);
  const news = async () => (await eventsOf(ws, { source: "herald" })).map(({ type }) => type.split("_")[1]);
  expect(await news()).toEqual(["opened", "resolved", "opened"]);
  await reviewDueDomains(fromNow(3 * DAY));
  expect(await news()).toEqual(["opened", "resolved", "opened", "resolved"]);
});

it("takes a time in the future for the time of receipt", async () => {
  const { ws, tell } = await setUp();
  await tell("shop.example", [registered], { occurredAt: new Date("2062-01-01"), receivedAt: fromNow(-HOUR) });
  await tell("shop.example", [left], { occurredAt: fromNow(-MINUTE) });
  expect(await ws.get("/domains/shop.example")).toMatchObject({ status: "transferred_out" });
});

describe("problems that history leaves open", () => {
  const past = { history: true, occurredAt: fromNow(-DAY) };

  it("are told one by one when they are few, and those that it also resolved are not", async () => {
    const { ws, onCall, tell } = await setUp();
    await tell("lapsed.example", [expired], past);
    await tell("saved.example", [expired], past);
    await tell("saved.example", [renewed], { ...past, occurredAt: fromNow(-HOUR) });
    expect(await toldTo(onCall)).toEqual([]);
    await announceFinished();
    await announceFinished();
    expect(await eventsOf(ws, { source: "herald" })).toMatchObject([{ summary: "Expired: lapsed.example" }]);
    expect(await toldTo(onCall)).toEqual(["herald.problem_opened"]);
  });

  it("get one critical summary when they are many, and still reach a destination that is limited to a tag", async () => {
    const { ws, draftsOf, onCall } = await setUp();
    const vip = await ws.webhook({ kind: "slack", tags: ["vip"] });
    await record(numbered(30).flatMap((name) => draftsOf(name, [expired], past)));
    await db().domain.updateMany({ where: { workspaceId: ws.id, name: "shop29.example" }, data: { tags: ["vip"] } });
    await announceFinished();

    expect(await toldTo(onCall)).toEqual(["herald.problem_summary"]);
    expect(await toldTo(vip)).toEqual(["herald.problem_opened"]);
    const [summary] = await ws.list("/events?type=herald.problem_summary");
    expect(summary).toMatchObject({
      severity: "critical",
      summary: expect.stringContaining("30 open problems (30 critical): shop0.example"),
    });
    expect(await ws.list(summary.link.slice(summary.link.indexOf("/problems")))).toHaveLength(30);
  });
});

import { expect, it } from "vitest";
import { purgeBatch } from "@/lib/core/retention/purge.sql";
import { purgeWorkspace } from "@/lib/core/retention/tasks";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { raise, untilDeliveries } from "../../support/deliveries";
import { type TestWorkspace, useHerald } from "../../support/herald";
import { inDays, toldTo } from "../portfolio/support";

const herald = useHerald();

const MONTH = { messageDays: 30, attemptDays: 30, eventDays: 30 };
const longAgo = { occurredAt: fromNow(-40 * DAY), receivedAt: fromNow(-40 * DAY) };

/** Purges as the task would in 40 days. */
const purgeLater = (ws: TestWorkspace) => purgeWorkspace(ws.id, fromNow(40 * DAY));

async function countsOf({ id: workspaceId }: TestWorkspace) {
  return {
    messages: await db().message.count({ where: { workspaceId } }),
    attempts: await db().attempt.count({ where: { delivery: { workspaceId } } }),
    events: await db().event.count({ where: { workspaceId } }),
  };
}

/** A registration and the start of a transfer out, each received and delivered, as is the problem that the transfer opens. */
async function withHistory() {
  const ws = await herald.workspace();
  const destination = await ws.webhook();
  const { standIn } = await ws.connect("openprovider");
  await standIn.tell("registered", { domain: "shop.example", at: fromNow(-DAY), expiresOn: inDays(300) });
  const payload = standIn.payloadFor("outgoingTransferPending", { domain: "shop.example" });
  await standIn.emit(payload);
  await untilDeliveries(destination.id, 3, { status: "succeeded" });
  return { ws, destination, standIn, payload };
}

it("keeps everything by default, and then purges each kind by its own setting", async () => {
  const { ws } = await withHistory();
  expect(await ws.get("/retention")).toEqual({ messageDays: null, attemptDays: null, eventDays: null });
  for (const [change, left] of [
    [{}, { messages: 2, attempts: 3, events: 3 }],
    [
      { attemptDays: 30, messageDays: 41 },
      { messages: 2, attempts: 0, events: 3 },
    ],
    [{ messageDays: 30 }, { messages: 0, attempts: 0, events: 3 }],
    [{ eventDays: 30 }, { messages: 0, attempts: 0, events: 0 }],
  ]) {
    await ws.patch("/retention", change);
    await purgeLater(ws);
    expect(await countsOf(ws)).toEqual(left);
  }
});

it("changes no domain's state, problems or timeline, and later events build on them", async () => {
  const { ws, standIn } = await withHistory();
  const [domain, timeline] = [await ws.get("/domains/shop.example"), await ws.list("/domains/shop.example/timeline")];
  expect(domain).toMatchObject({ status: "transferring_out", problems: [{ kind: "transfer_out" }] });
  await ws.patch("/retention", MONTH);
  await purgeLater(ws);
  expect(await ws.list("/events")).toEqual([]);
  expect(await ws.get("/domains/shop.example")).toEqual(domain);
  expect(await ws.list("/domains/shop.example/timeline")).toEqual(timeline.map((item) => ({ ...item, purged: true })));

  await standIn.tell("transfer_out_cancelled", { domain: "shop.example", at: fromNow(2000) });
  await expect
    .poll(() => ws.get("/domains/shop.example"))
    .toMatchObject({ status: "active", registeredOn: domain.registeredOn, problems: [] });
});

it("does not let a repeat of a purged event notify again, even when reprocessed", async () => {
  const { ws, standIn, payload, destination } = await withHistory();
  await ws.patch("/retention", MONTH);
  await purgeLater(ws);
  expect(await standIn.emit(payload)).toBe(200);
  await ws.settled();
  const [message] = await ws.list("/messages");
  expect(await ws.post("/messages/reprocess", { ids: [message.id], notify: true })).toEqual({ count: 1 });
  await ws.settled();
  expect(await countsOf(ws)).toEqual({ messages: 1, attempts: 0, events: 0 });
  expect([await toldTo(destination), destination.receiver.requests.length]).toEqual([[], 3]);
});

it("keeps what a delivery or a provider's queue still waits for", async () => {
  const ws = await herald.workspace();
  const queue = await ws.connect("opensrs", { ackMode: "manual" });
  await queue.standIn.tell("nameservers_changed", { domain: "queued.example" });
  await queue.poll();
  await ws.events(1);
  const { id, receiver } = await ws.webhook();
  receiver.answerWith(503, { "retry-after": "3600" });
  await (await ws.connect("dnsimple")).standIn.tell("renewed", { domain: "owed.example" });
  await untilDeliveries(id, 1, { status: "pending", attemptCount: 1 });
  await ws.patch("/retention", MONTH);
  await purgeLater(ws);
  expect(await countsOf(ws)).toEqual({ messages: 2, attempts: 1, events: 2 });
});

it("purges in batches of 1,000, through events of one instant", async () => {
  const ws = await herald.workspace();
  await raise(ws, 2100, { ...longAgo, domains: [] });
  await raise(ws, 1);
  await purgeBatch("eventDays", ws.id, fromNow(-30 * DAY));
  expect(await countsOf(ws)).toMatchObject({ events: 1101 });
  await db().workspace.update({ where: { id: ws.id }, data: { eventRetentionDays: 30 } });
  await purgeWorkspace(ws.id, new Date());
  expect(await countsOf(ws)).toMatchObject({ events: 1 });
});

it("takes off the overview's chart only the purged events that it had counted", async () => {
  const ws = await herald.workspace();
  const { id: connectionId } = await ws.connect("dnsimple");
  const old = { ...longAgo, connectionId, provider: "dnsimple" } as const;
  await raise(ws, 2, { ...old, source: "webhook" });
  await raise(ws, 5, { ...old, source: "sync" });
  await raise(ws, 1, { ...old, source: "upload", receivedAt: new Date() });
  await purgeBatch("eventDays", ws.id, fromNow(-30 * DAY));
  expect(await db().eventCount.findMany({ where: { workspaceId: ws.id } })).toMatchObject([{ count: 1 }]);
});

it("counts what a setting would remove, and removes just that once it is saved", async () => {
  const [ws, other] = [await herald.workspace(), await herald.workspace()];
  await raise(ws, 3, longAgo);
  await raise(ws, 1, { occurredAt: longAgo.occurredAt });
  await raise(other, 1, longAgo);
  expect((await ws.post("/retention/preview", MONTH)).eventDays).toEqual({ count: 3, capped: false });
  expect(await countsOf(ws)).toMatchObject({ events: 4 });
  await ws.patch("/retention", MONTH);
  await expect.poll(() => countsOf(ws)).toMatchObject({ events: 1 });
  expect(await countsOf(other)).toMatchObject({ events: 1 });
});

it.each([0, -1, 1.5, "30"])("refuses to keep events for %j days", async (eventDays) => {
  const { status, body } = await (await herald.workspace()).call("PATCH", "/retention", { eventDays });
  expect([status, body.error.fields]).toEqual([422, { eventDays: expect.stringContaining("whole number of days") }]);
});

it("removes queue items and search words with their events, but no provider ACK that is still to be sent", async () => {
  const ws = await herald.workspace();
  const { id: connectionId, standIn, poll } = await ws.connect("opensrs");
  const renewed = standIn.payloadFor("DOMAIN.RENEWED", { domain: "a.example" });
  await standIn.emit(renewed);
  await poll();
  const states = async () => (await db().queueItem.findMany({ where: { connectionId } })).map(({ state }) => state);
  await expect.poll(states).toEqual(["done"]);
  await ws.patch(`/connections/${connectionId}`, { ackMode: "manual" });
  await standIn.emit(standIn.payloadFor("DOMAIN.REGISTERED", { domain: "b.example" }));
  await poll();
  const [, kept] = await ws.events(2);

  await ws.patch("/retention", MONTH);
  await purgeLater(ws);
  expect(await states()).toEqual(["waiting"]);
  const words = await db().searchWord.findMany({ where: { workspaceId: ws.id } });
  expect(words.map(({ word }) => word).sort()).toEqual(kept!.words.sort());
  expect(await ws.list("/events?q=registered")).toHaveLength(1);

  await standIn.emit(renewed);
  await poll();
  await expect.poll(() => ws.list("/messages")).toMatchObject([{ repeatCount: 1 }, { newCount: 1 }]);
  await expect.poll(() => standIn.waiting()).toEqual([kept!.externalId]);
  await ws.events(1);
});

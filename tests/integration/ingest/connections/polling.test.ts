import { describe, expect, it, onTestFinished } from "vitest";
import { startWorker } from "@/lib/server/worker";
import { pollConnections } from "@/lib/ingest/polling/poll";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import {
  acknowledgeForGood,
  healthOf,
  pollDue,
  pollOnSchedule,
  QUEUED,
  renewals,
  round,
  useSteppedHerald,
} from "./support";

const herald = useSteppedHerald();

async function typesSentTo({ id }: { id: string }) {
  const deliveries = await db().delivery.findMany({ where: { destinationId: id }, include: { event: true } });
  return deliveries.map(({ event }) => event.type).sort();
}

describe.each(QUEUED)("%s", (provider) => {
  it("is drained in one poll, past its page size", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider);
    expect(await healthOf(ws, { id })).toMatchObject({ status: "waiting", queueDepth: null, lastSuccessAt: null });
    await renewals(standIn, 260);
    const ids = standIn.waiting();
    await pollDue();
    expect(standIn.waiting()).toEqual([]);
    expect((await ws.events(260)).map(({ externalId }) => externalId).sort()).toEqual(ids.sort());
    expect(new Set((await ws.list("/events")).map(({ providerAck }) => providerAck))).toEqual(new Set(["done"]));
    const health = await healthOf(ws, { id });
    expect(health).toMatchObject({ status: "healthy", cause: null, queueDepth: 0, lastSuccessAt: expect.any(String) });
    expect(health.arrivals.reduce((sum, { count }) => sum + count, 0)).toBe(260);
  });

  it("is next polled after a minute, or on Poll now", async () => {
    const ws = await herald.workspace();
    const { id, standIn, poll } = await ws.connect(provider);
    await pollDue();
    const { nextPollAt, lastSuccessAt } = await healthOf(ws, { id });
    expect((Date.parse(nextPollAt) - Date.parse(lastSuccessAt)) / 1000).toBeCloseTo(60, -1);
    await renewals(standIn, 1);
    await pollDue();
    expect(standIn.waiting()).toHaveLength(1);
    await poll();
    await pollDue();
    expect(standIn.waiting()).toEqual([]);
  });

  it("in manual mode loses an event only once a person's acknowledgement can no longer be undone", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider, { ackMode: "manual" });
    await renewals(standIn, 3);
    await pollDue();
    const [kept, undone] = await ws.events(3);
    await ws.post("/events/ack", { ids: [undone!.id] });
    await pollOnSchedule({ id });
    await ws.post("/events/unack", { ids: [undone!.id] });
    expect(standIn.waiting()).toHaveLength(3);
    expect(await ws.list("/messages")).toHaveLength(3);
    expect((await ws.get(`/events/${kept!.id}`)).providerAck).toBe("waiting");

    await acknowledgeForGood(ws, [kept!.id]);
    await pollDue();
    expect(standIn.waiting()).toHaveLength(2);
    expect(standIn.waiting()).not.toContain(kept!.externalId);
    expect((await ws.get(`/events/${kept!.id}`)).providerAck).toBe("done");
    expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy", queueDepth: 2 });

    await ws.patch(`/connections/${id}`, { ackMode: "auto" });
    await pollDue();
    expect(standIn.waiting()).toEqual([]);
  });

  it("shows a failed ACK, and sends it again after a wait", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider, { pollSeconds: 3600 });
    await renewals(standIn, 2);
    standIn.faults.set("ack_fails", 1);
    await pollDue();
    expect(standIn.waiting()).toHaveLength(1);
    await ws.events(2);
    expect((await ws.list("/events")).map(({ providerAck }) => providerAck).sort()).toEqual(["done", "failed"]);
    expect(await healthOf(ws, { id })).toMatchObject({
      status: "delayed",
      failedAcks: 1,
      cause: expect.stringMatching(/1 stored event could not be taken off the queue/),
    });

    const waiting = { connectionId: id, retryAt: { not: null } };
    expect(await db().queueItem.updateMany({ where: waiting, data: { retryAt: new Date(0) } })).toEqual({ count: 1 });
    await pollDue();
    expect(standIn.waiting()).toEqual([]);
    expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy", failedAcks: 0, queueDepth: 0 });
  });

  it("keeps and flags a malformed 143rd event, delivers the other 199, and drains", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect(provider);
    await renewals(standIn, 142);
    await standIn.emit('<dt_assoc><item key="event_id">broken143</item><item key="event">R & <D</dt_assoc>');
    await renewals(standIn, 57);
    await pollDue();
    expect(standIn.waiting()).toEqual([]);
    await ws.settled();
    expect(await ws.list("/events?category=renewal")).toHaveLength(199);
    expect(await ws.list("/messages?status=unreadable")).toMatchObject([{ cause: expect.any(String) }]);
  });

  it("has nothing acknowledged that the database did not take", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider);
    await renewals(standIn, 3);
    // The poll itself must succeed, and only its commit fail.
    await db().$executeRawUnsafe(`ALTER TABLE "Message" ADD CONSTRAINT down CHECK (false) NOT VALID`);
    await pollDue().finally(() => db().$executeRawUnsafe(`ALTER TABLE "Message" DROP CONSTRAINT down`));
    expect([standIn.requests.length, standIn.waiting().length]).toEqual([1, 3]);
    expect(await healthOf(ws, { id })).toMatchObject({ status: "delayed", cause: expect.stringMatching(/its log/i) });
    await pollOnSchedule({ id });
    await ws.events(3);
    expect(standIn.waiting()).toEqual([]);
  });
});

it.each([
  ["opusdns", 5000],
  ["opensrs", 150],
] as const)(
  "tells of a first poll's old events at %s (%i) in one summary, and of news as news",
  async (provider, count) => {
    const ws = await herald.workspace();
    const destination = await ws.webhook();
    const { standIn } = await ws.connect(provider);
    await renewals(standIn, count, fromNow(-30 * DAY));
    await standIn.tell("renewal_failed", { domain: "news.example" });
    await pollDue();
    expect(standIn.waiting()).toEqual([]);
    await ws.events(count + 1);
    await expect
      .poll(() => ws.list("/events?inbox=true"))
      .toMatchObject([
        { summary: expect.stringContaining(`${count.toLocaleString("en")} earlier`) },
        { domains: ["news.example"] },
      ]);
    expect(await typesSentTo(destination)).toEqual([
      expect.not.stringContaining("herald."),
      "herald.history_imported",
      "herald.problem_opened",
    ]);
    expect(await ws.list("/domains/shop7.example/timeline")).toHaveLength(1);
  },
);

it("in manual mode puts old events in the inbox, still with one notification", async () => {
  const ws = await herald.workspace();
  const destination = await ws.webhook();
  const { standIn } = await ws.connect("opensrs", { ackMode: "manual" });
  await renewals(standIn, 110, fromNow(-30 * DAY));
  await pollDue();
  const first = await ws.events(100);
  const told = () => db().delivery.count({ where: { destinationId: destination.id } });
  await expect.poll(told).toBe(1);
  await acknowledgeForGood(
    ws,
    first.slice(0, 10).map(({ id }) => id),
  );
  await pollDue();
  expect((await ws.events(110)).filter(({ inInbox }) => inInbox)).toHaveLength(110);
  expect(await told()).toBe(1);

  // Those that came into view later get one summary of their own, once no more have come for a while.
  await db().messageBatch.updateMany({ where: { workspaceId: ws.id }, data: { createdAt: fromNow(-HOUR) } });
  await db().message.updateMany({ where: { workspaceId: ws.id }, data: { receivedAt: fromNow(-HOUR) } });
  await expect.poll(told).toBe(2);
});

describe.each(QUEUED)("a second backlog at %s", (provider) => {
  it.each(["a move to live", "no change of settings"])("gets its own summary after %s", async (change) => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider, { config: { environment: "sandbox" } });
    const summaries = async () => (await ws.list("/events?type=herald.history_imported")).map(({ summary }) => summary);
    await renewals(standIn, 25, fromNow(-90 * DAY));
    await pollDue();
    await expect.poll(summaries).toHaveLength(1);

    if (change === "a move to live") {
      // The live account's backlog is newer than the connection, and still from before Herald read that account.
      await db().connection.update({ where: { id }, data: { createdAt: fromNow(-60 * DAY) } });
      await ws.patch(`/connections/${id}`, { config: { ...standIn.config, environment: "live" } });
    }
    await renewals(standIn, 30, fromNow(-30 * DAY));
    await pollOnSchedule({ id });
    await expect
      .poll(summaries)
      .toEqual([expect.stringContaining("30 earlier"), expect.stringContaining("25 earlier")]);
    expect(standIn.waiting()).toEqual([]);
  });
});

it("postpones a poll that keeps killing the process, says so, and tries again on Poll now", async () => {
  const ws = await herald.workspace();
  const { id, standIn, poll } = await ws.connect("opensrs");
  await renewals(standIn, 1);
  await db().workTry.create({ data: { key: `poll ${id}`, count: 5 } });
  await pollDue();
  expect(standIn.requests).toEqual([]);
  const health = await healthOf(ws, { id });
  expect(health).toMatchObject({ status: "delayed", cause: expect.stringContaining("each of the last 5 tries") });
  expect(Date.parse(health.nextPollAt)).toBeGreaterThan(fromNow(HOUR / 2).getTime());
  await poll();
  await pollDue();
  expect(standIn.waiting()).toEqual([]);
  expect(await db().workTry.count({ where: { key: `poll ${id}` } })).toBe(0);
});

it("polls by itself on its schedule", async () => {
  const ws = await herald.workspace();
  const worker = startWorker([pollConnections]);
  onTestFinished(worker.stop);
  const { standIn } = await ws.connect("opensrs", { pollSeconds: 1 });
  for (const count of [1, 2]) {
    await renewals(standIn, 1);
    await ws.events(count);
  }
});

it("never polls a connection twice at once, and lets one that hangs delay no other", async () => {
  const ws = await herald.workspace();
  const slow = await ws.connect("opusdns");
  await renewals(slow.standIn, 1);
  slow.standIn.faults.set("hang", 1);
  const quick = await ws.connect("opensrs");
  await renewals(quick.standIn, 1);
  const stopping = new AbortController();
  const first = round(pollConnections, stopping.signal);
  await expect.poll(() => [slow.standIn.requests.length, quick.standIn.waiting()]).toEqual([1, []]);

  await slow.poll();
  await Promise.all([pollDue(), pollDue()]);
  expect(slow.standIn.requests).toHaveLength(1);

  stopping.abort();
  await first;
  await pollDue();
  await ws.events(2);
});

it("forgets the ACKs that it owes when polling is switched off", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opensrs");
  await renewals(standIn, 1);
  standIn.faults.set("ack_fails");
  await pollDue();
  await ws.events(1);
  await ws.patch(`/connections/${id}`, { config: { useApi: false } });
  await pollDue();
  expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy", failedAcks: 0, queueDepth: null });
});

describe("events acknowledged at OpusDNS", () => {
  it("by another program are picked up as news, once", async () => {
    const ws = await herald.workspace();
    const destination = await ws.webhook();
    const { id, standIn } = await ws.connect("opusdns");
    await renewals(standIn, 2, fromNow(-30 * DAY));
    await standIn.tell("renewal_failed", { domain: "taken.example" });
    standIn.acknowledgeElsewhere();
    for (let turn = 0; turn < 2; turn++) {
      await db().connection.update({ where: { id }, data: { pickedUpAt: fromNow(-HOUR) } });
      await pollOnSchedule({ id });
    }
    expect(await ws.events(1)).toMatchObject([{ domains: ["taken.example"], inInbox: true }]);
    expect(await ws.list("/messages")).toHaveLength(1);
    expect(await typesSentTo(destination)).toEqual(["RENEWAL.FAILURE", "herald.problem_opened"]);
  });

  it("are imported on request, quietly, and after a failure too", async () => {
    const ws = await herald.workspace();
    const destination = await ws.webhook();
    const { id, standIn } = await ws.connect("opusdns");
    await renewals(standIn, 300, fromNow(-30 * DAY));
    standIn.acknowledgeElsewhere();
    standIn.faults.set("html_502", 1);
    await ws.post(`/connections/${id}/import`);
    await pollDue();
    expect((await ws.get(`/connections/${id}`)).historyImport.running).toBe(true);
    await pollOnSchedule({ id });
    await ws.events(300);
    const { historyImport } = await ws.get(`/connections/${id}`);
    expect(historyImport.running).toBe(false);
    expect(await ws.get(`/uploads/${historyImport.id}`)).toMatchObject({ new: 300, unreadable: 0 });
    await expect.poll(() => db().delivery.count({ where: { destinationId: destination.id } })).toBe(1);

    await ws.post(`/connections/${id}/import`);
    await pollDue();
    expect(await db().message.count({ where: { connectionId: id } })).toBe(300);
  });
});

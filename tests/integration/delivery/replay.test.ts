import { describe, expect, it } from "vitest";
import { BATCH_EVENTS } from "@/lib/delivery/replay/feed";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import { deliveriesTo, makeDue, raise, untilDeliveries } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald();

const eventIdsAt = ({ requests }) => requests.map(({ body }) => JSON.parse(body.toString()).data.id);
const untilFinished = (ws, id) => expect.poll(async () => (await ws.get(`/replays/${id}`)).status).toBe("finished");

describe("a replay", () => {
  it("goes to the usual destinations under a new id, says who asked, and changes nothing else", async () => {
    const ws = await herald.workspace();
    const [usual, silent] = [await ws.webhook(), await ws.webhook({ notifyOn: "none" })];
    const { standIn } = await ws.connect("dnsimple");
    await standIn.tell("renewed", { domain: "shop.example", expiresOn: "2031-05-01" });
    const [{ id }] = await ws.events(1);
    await untilDeliveries(usual.id, 1, { status: "succeeded" });
    await ws.post("/events/ack", { ids: [id] });
    const state = () => Promise.all([ws.get(`/events/${id}`), ws.get("/domains/shop.example")]);
    const before = await state();

    const member = await ws.as("member");
    const { count, replayId } = await member.post("/events/replay", { ids: [id] });
    await untilFinished(ws, replayId);

    expect(count).toBe(1);
    expect(eventIdsAt(usual.receiver)).toEqual([id, id]);
    expect(new Set(usual.receiver.requests.map(({ headers }) => headers["webhook-id"])).size).toBe(2);
    expect(silent.receiver.requests).toEqual([]);
    expect(await ws.list(`/deliveries?eventId=${id}`)).toMatchObject([
      { origin: "replay", requestedBy: member.email, status: "succeeded" },
      { origin: "live", requestedBy: null },
    ]);
    expect(await state()).toEqual(before);
  });

  it("sends an event that matched no destination to a chosen one", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook({ notifyOn: "none" });
    const ids = await raise(ws);
    expect(await ws.post("/events/replay", { ids })).toMatchObject({ replayId: null, destinations: [] });
    await untilFinished(ws, (await ws.post("/events/replay", { ids, destinationIds: [id] })).replayId);
    expect(eventIdsAt(receiver)).toEqual(ids);
  });

  it("counts first, then sends what was counted in a time range, oldest first", async () => {
    const ws = await herald.workspace();
    const ids = {};
    for (const days of [2, 9, 4, 3]) [ids[days]] = await raise(ws, 1, { occurredAt: fromNow(-days * DAY) });
    const { id } = await ws.webhook({ notifyOn: "none" });
    const request = { filter: { from: fromNow(-5 * DAY) }, destinationIds: [id] };

    const counted = await ws.post("/events/replay", { ...request, dryRun: true });
    expect(counted).toMatchObject({ count: 3, replayId: null });
    expect(await deliveriesTo(id)).toEqual([]);

    await raise(ws);
    await untilFinished(ws, (await ws.post("/events/replay", { ...request, upTo: counted.position })).replayId);
    expect((await deliveriesTo(id)).map(({ eventId }) => eventId)).toEqual([ids[4], ids[3], ids[2]]);
  });

  it("carries on from its place when a worker comes back, behind live news", async () => {
    const ws = await herald.workspace();
    const ids = await raise(ws, BATCH_EVENTS + 50, { domains: [] });
    const { id } = await ws.webhook();
    await herald.stopWorker();
    const { replayId } = await ws.post("/events/replay", { filter: {} });
    expect(await ws.get(`/replays/${replayId}`)).toMatchObject({ status: "running", queued: BATCH_EVENTS });
    const [live] = await raise(ws);

    herald.startWorker();
    await untilFinished(ws, replayId);
    const sent = await deliveriesTo(id);
    expect(sent.map(({ eventId }) => eventId).sort()).toEqual([...ids, live].sort());
    expect(sent.every(({ status, attempts }) => status === "succeeded" && attempts.length === 1)).toBe(true);
    const liveAt = sent.find(({ eventId }) => eventId === live).finishedAt;
    expect(sent.filter(({ finishedAt }) => finishedAt < liveAt).length).toBeLessThan(BATCH_EVENTS / 2);
  });

  it("sends nothing more once cancelled", async () => {
    const ws = await herald.workspace();
    const ids = await raise(ws, 5);
    const { id, receiver } = await ws.webhook();
    await herald.stopWorker();
    const { replayId } = await ws.post("/events/replay", { ids });
    expect(await ws.post(`/replays/${replayId}/cancel`)).toMatchObject({ status: "cancelled" });
    herald.startWorker();
    const later = await raise(ws);
    await untilDeliveries(id, 0, { status: "pending" });
    expect(eventIdsAt(receiver)).toEqual(later);
    expect(await ws.post(`/destinations/${id}/recover`, {})).toMatchObject({ count: 0 });
  });

  it.each([
    ["no selection", {}, /ids.*filter/],
    ["a misspelt option", { filter: {}, dryrun: true }, /dryrun/],
    ["an empty list of destinations", { filter: {}, destinationIds: [] }, /at least one/],
  ])("with %s is refused", async (_, body, cause) => {
    const ws = await herald.workspace();
    expect(await ws.call("POST", "/events/replay", body)).toMatchObject({
      status: 422,
      text: expect.stringMatching(cause),
    });
  });
});

describe("recovering a destination", () => {
  it("sends the ten events that it skipped while turned off, once", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    await ws.patch(`/destinations/${id}`, { enabled: false });
    const ids = await raise(ws, 10);
    expect((await ws.call("POST", `/destinations/${id}/recover`, {})).status).toBe(409);
    await ws.patch(`/destinations/${id}`, { enabled: true });
    expect(await ws.list(`/deliveries?destinationId=${id}&status=skipped`)).toHaveLength(10);

    await Promise.all([1, 2].map(() => ws.post(`/destinations/${id}/recover`, {})));
    await expect.poll(() => ws.list("/replays?running=true")).toEqual([]);
    expect(eventIdsAt(receiver).sort()).toEqual(ids.sort());
    expect(await ws.post(`/destinations/${id}/recover`, {})).toEqual({ count: 0, retrying: 0, replayId: null });
  });

  it("sends what failed since a time, and ends the wait of retries", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    receiver.answerWith(500);
    const [old, recent] = await raise(ws, 2);
    await untilDeliveries(id, 2, { attemptCount: 1 });
    await makeDue(ws, id, { attemptCount: 10, createdAt: fromNow(-2 * DAY) });
    await untilDeliveries(id, 2, { status: "failed" });
    await db().delivery.updateMany({ where: { eventId: old }, data: { finishedAt: fromNow(-DAY) } });
    receiver.answerWith(503, { "retry-after": "3000" });
    const [waiting] = await raise(ws);
    await untilDeliveries(id, 1, { attemptCount: 1 });

    receiver.answerWith(200);
    receiver.requests.length = 0;
    expect(await ws.post(`/destinations/${id}/recover`, { since: fromNow(-HOUR) })).toMatchObject({
      count: 1,
      retrying: 1,
    });
    await untilDeliveries(id, 2, { status: "succeeded" });
    expect(eventIdsAt(receiver).sort()).toEqual([recent, waiting].sort());
  });
});

it("a manual retry that succeeds leaves no scheduled one", async () => {
  const ws = await herald.workspace();
  const { id, receiver } = await ws.webhook();
  receiver.answerWith(503, { "retry-after": "3000" }, "Down for maintenance");
  await raise(ws);
  await untilDeliveries(id, 1, { attemptCount: 1 });
  const [delivery] = await ws.list(`/deliveries?destinationId=${id}&status=pending`);

  receiver.answerWith(200);
  await ws.post(`/deliveries/${delivery.id}/retry`);
  await untilDeliveries(id, 1, { status: "succeeded" });
  expect(await deliveriesTo(id)).toHaveLength(1);
  expect(receiver.requests.map(({ headers }) => headers["webhook-id"])).toEqual([delivery.id, delivery.id]);
  expect((await ws.get(`/deliveries/${delivery.id}`)).attempts).toEqual(
    expect.arrayContaining([expect.objectContaining({ statusCode: 503, reply: "Down for maintenance" })]),
  );
  expect((await ws.call("POST", `/deliveries/${delivery.id}/retry`)).status).toBe(409);
});

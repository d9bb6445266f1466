import { Webhook } from "standardwebhooks";
import { describe, expect, it } from "vitest";
import { sendDeliveries } from "@/lib/delivery/queue/sender";
import { startWorker } from "@/lib/server/worker";
import { providers } from "@/lib/providers/registry";
import { db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { freePort } from "@/lib/server/ports";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import { deliveriesTo, makeDue, raise, untilDeliveries } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald();

describe("sending", () => {
  it("posts the event, signed, and keeps the attempt", async () => {
    const ws = await herald.workspace();
    const { id, secret, receiver } = await ws.webhook();
    const [eventId] = await raise(ws);
    await untilDeliveries(id, 1, { status: "succeeded" });
    const { body, headers } = receiver.requests[0]!;
    const [delivery] = await deliveriesTo(id);
    expect(new Webhook(secret).verify(body.toString(), headers as Record<string, string>)).toMatchObject({
      type: "herald.example",
      data: { id: eventId, domains: ["shop0.example"], providerAck: "none" },
    });
    expect(headers["webhook-id"]).toBe(delivery?.id);
    expect(delivery?.attempts).toMatchObject([{ succeeded: true, statusCode: 200, reply: "ok" }]);
    await expect.poll(async () => (await ws.get(`/destinations/${id}`)).status).toBe("healthy");
  });

  it("sends each of many events once, with two workers", async () => {
    const ws = await herald.workspace();
    const second = startWorker([sendDeliveries]);
    const { id, receiver } = await ws.webhook();
    const ids = await raise(ws, 700);
    await untilDeliveries(id, 700, { status: "succeeded" });
    await second.stop();
    expect(receiver.requests.map(({ body }) => JSON.parse(body.toString()).data.id).sort()).toEqual(ids.sort());
  });

  it("sends live news before replays, and takes up what a killed worker held once its lease ends", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    await herald.stopWorker();
    const [eventId] = await raise(ws);
    const [live] = await deliveriesTo(id);
    const replay = { workspaceId: ws.id, eventId: eventId!, destinationId: id, status: "pending", origin: "replay" };
    const [free, held] = [newId("dlv"), newId("dlv")];
    await db().delivery.createMany({
      data: [
        { ...replay, id: free, priority: 1, dueAt: fromNow(-HOUR) },
        { ...replay, id: held, priority: 1, dueAt: fromNow(-HOUR), leaseUntil: fromNow(HOUR) },
      ],
    });
    herald.startWorker();
    await untilDeliveries(id, 2, { status: "succeeded" });
    expect(receiver.requests.map(({ headers }) => headers["webhook-id"])).toEqual([live?.id, free]);
    await db().delivery.update({ where: { id: held }, data: { leaseUntil: fromNow(-1000) } });
    await untilDeliveries(id, 3, { status: "succeeded" });
  });

  it("is not held up by a destination that never answers", async () => {
    const ws = await herald.workspace();
    const [dead, alive] = [await ws.webhook(), await ws.webhook()];
    dead.receiver.faults.set("hang");
    await raise(ws, 50);
    await expect.poll(() => dead.receiver.requests.length).toBe(16);
    await raise(ws);
    await untilDeliveries(alive.id, 51, { status: "succeeded" });
    expect(await db().attempt.count({ where: { delivery: { destinationId: dead.id } } })).toBe(0);
  });
});

describe("failure", () => {
  it("is retried under the same id until it succeeds", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    receiver.answerWith(500, {}, "Out of order");
    await raise(ws);
    await expect
      .poll(() => ws.get(`/destinations/${id}`))
      .toMatchObject({ status: "failing", lastError: expect.stringContaining("500") });
    receiver.answerWith(204);
    await makeDue(ws, id);
    await untilDeliveries(id, 1, { status: "succeeded" });
    expect(new Set(receiver.requests.map(({ headers }) => headers["webhook-id"])).size).toBe(1);
    const [delivery] = await deliveriesTo(id);
    expect(delivery?.cause).toBeNull();
    expect(delivery?.attempts.at(0)).toMatchObject({ statusCode: 500, reply: "Out of order" });
    await expect.poll(() => ws.get(`/destinations/${id}`)).toMatchObject({ status: "healthy", lastError: null });
  });

  it.each(["403 Forbidden", "refused the connection"])("reaches a final state: %s", async (cause) => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    if (cause.startsWith("403")) receiver.answerWith(403);
    else await ws.patch(`/destinations/${id}`, { config: { url: `http://127.0.0.1:${await freePort()}` } });
    await raise(ws);
    await untilDeliveries(id, 1, { status: "pending", attemptCount: 1 });
    await makeDue(ws, id, { attemptCount: 10, createdAt: fromNow(-DAY - HOUR) });
    await untilDeliveries(id, 1, { status: "failed" });
    expect((await deliveriesTo(id))[0]?.cause).toContain(cause);
  });

  it("with Retry-After holds back everything for that destination", async () => {
    const ws = await herald.workspace();
    const [busy, other] = [await ws.webhook(), await ws.webhook()];
    busy.receiver.answerWith(429, { "retry-after": "600" });
    await raise(ws);
    await untilDeliveries(busy.id, 1, { attemptCount: 1 });
    expect((await deliveriesTo(busy.id))[0]!.dueAt.getTime()).toBeGreaterThan(Date.now() + 500_000);
    await raise(ws);
    await untilDeliveries(other.id, 2, { status: "succeeded" });
    expect(busy.receiver.requests).toHaveLength(1);
    busy.receiver.answerWith(200);
    await ws.post(`/destinations/${busy.id}/test`);
    await untilDeliveries(busy.id, 2, { status: "succeeded" });
  });

  it("is reported once to the others, then pauses the destination and keeps what it missed", async () => {
    const ws = await herald.workspace();
    const [broken, other] = [await ws.webhook(), await ws.webhook({ notifyOn: "important" })];
    const heard = () => other.receiver.requests.map(({ body }) => JSON.parse(body.toString()).type);
    const failingFor = (ms: number) =>
      db().destination.update({ where: { id: broken.id }, data: { failingSince: fromNow(-ms) } });
    broken.receiver.answerWith(503);
    await raise(ws);
    await expect.poll(async () => (await ws.get(`/destinations/${broken.id}`)).status).toBe("failing");

    await failingFor(HOUR);
    for (const attemptCount of [5, 7]) {
      await makeDue(ws, broken.id, { attemptCount });
      await untilDeliveries(broken.id, 1, { attemptCount: attemptCount + 1 });
    }
    await expect.poll(heard).toEqual(["herald.destination_failing"]);

    await failingFor(4 * DAY);
    await makeDue(ws, broken.id);
    await untilDeliveries(broken.id, 1, { status: "skipped" });
    await raise(ws);
    await expect.poll(heard).toEqual(["herald.destination_failing", "herald.destination_paused"]);
    expect((await deliveriesTo(broken.id)).map(({ status }) => status)).toEqual(["skipped", "skipped"]);
    expect(await ws.get(`/destinations/${broken.id}`)).toMatchObject({ status: "paused", enabled: false });
    expect(await ws.patch(`/destinations/${broken.id}`, { enabled: true })).toMatchObject({ status: "idle" });
  });

  it("stops being retried when the destination is turned off, and is kept as skipped", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    receiver.answerWith(500);
    await raise(ws);
    await untilDeliveries(id, 1, { attemptCount: 1 });
    await ws.patch(`/destinations/${id}`, { enabled: false });
    await raise(ws, 10);
    await ws.patch(`/destinations/${id}`, { enabled: true });
    await untilDeliveries(id, 11, { status: "skipped" });
  });
});

describe("pass-through", () => {
  it.each(["openprovider", "coldmail", "dnsimple"] as const)(
    "gives %s's bytes with a signature that verifies",
    async (provider) => {
      const ws = await herald.workspace();
      const { standIn } = await ws.connect(provider);
      const { id, receiver } = await ws.webhook({ kind: "passthrough" });
      const payload = { ...standIn.payloadFor(standIn.types[0]!, { domain: "shop.example" }), password: "hunter2" };
      const original = JSON.stringify(payload, null, 3);
      await standIn.emit(original);
      await untilDeliveries(id, 1, { status: "succeeded" });
      const { body, headers } = receiver.requests[0]!;
      expect(body.toString()).toBe(original);
      const request = { body, headers: headers as Record<string, string>, receivedAt: new Date() };
      expect(providers[provider].webhook?.verify(request, standIn.config)).toMatchObject({ ok: true });
    },
  );

  it("gives each event of a message that held several its own payload", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect("openprovider");
    const { id, receiver } = await ws.webhook({ kind: "passthrough" });
    const payloads = ["a.example", "b.example"].map((domain) => standIn.payloadFor("registrationFailed", { domain }));
    await standIn.emit(payloads);
    await untilDeliveries(id, 2, { status: "succeeded" });
    expect(receiver.requests.map(({ body }) => body.toString()).sort()).toEqual(
      payloads.map((one) => JSON.stringify(one)).sort(),
    );
  });

  it("finds an event's own payload where that holds characters that cannot be stored", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect("openprovider");
    const { id, receiver } = await ws.webhook({ kind: "passthrough" });
    const payloads = ["\u0000", "\uD800"].map((odd, n) => ({
      ...standIn.payloadFor("registrationFailed", { domain: `shop${n}.example` }),
      odd,
    }));
    await standIn.emit(payloads);
    await ws.events(2);
    await untilDeliveries(id, 0, { status: "pending" });
    expect(receiver.requests.map(({ body }) => body.toString()).sort()).toEqual(
      payloads.map((one) => JSON.stringify(one)).sort(),
    );
  });

  it("skips Herald's own events, and says why", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.webhook({ kind: "passthrough" });
    await raise(ws);
    await untilDeliveries(id, 1, { status: "skipped" });
    expect(await deliveriesTo(id)).toMatchObject([{ cause: expect.stringContaining("no message"), attempts: [] }]);
  });
});

import { expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { deliveriesTo, makeDue, raise, untilDeliveries, useMailServer } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald();

it("tells deliveries that are being retried from those that wait, and finds them by domain", async () => {
  const ws = await herald.workspace();
  const [broken, digest] = [await ws.webhook(), await ws.webhook({ kind: "slack", schedule: "daily" })];
  broken.receiver.answerWith(429, { "retry-after": "600" });
  const [eventId] = await raise(ws, 1, { domains: ["xn--bcher-kva.example"], summary: "Something happened" });
  await untilDeliveries(broken.id, 1, { attemptCount: 1 });
  await raise(ws);
  expect(await ws.list("/deliveries?status=pending")).toHaveLength(4);
  expect(await ws.list("/deliveries?status=retrying")).toMatchObject([{ destinationId: broken.id, eventId }]);
  for (const query of ["q=Bücher", "q=https://bücher.example/shop", "domain=bücher.example"])
    expect(await ws.list(`/deliveries?destinationId=${digest.id}&${query}`)).toMatchObject([{ eventId }]);
});

it("shows the latest request as it was sent, and stores no secret with it", async () => {
  const ws = await herald.workspace();
  const { id, receiver } = await ws.webhook();
  await ws.patch(`/destinations/${id}`, { config: { url: `${receiver.url}/s3cr3t`, headers: { "X-Key": "s3cr3t" } } });
  receiver.faults.set("server_error", 1);
  const ids = await raise(ws);
  await untilDeliveries(id, 1, { attemptCount: 1 });
  await ws.post("/events/ack", { ids });
  await makeDue(ws, id);
  await untilDeliveries(id, 1, { status: "succeeded" });
  const [delivery] = await deliveriesTo(id);
  expect((await ws.get(`/deliveries/${delivery!.id}`)).request).toMatchObject({
    headers: { "x-key": "[hidden]", "webhook-id": delivery!.id, "webhook-signature": "[hidden]" },
    body: receiver.requests[1]!.body.toString(),
  });
  expect(delivery!.attempts.map(({ request }) => request !== null)).toEqual([false, true]);
  expect(JSON.stringify(delivery)).not.toContain("s3cr3t");
});

it("stores the email of a burst once, and shows it for each of its deliveries", async () => {
  const ws = await herald.workspace();
  const mail = await useMailServer(ws);
  const { id } = await ws.post("/destinations", {
    kind: "email",
    name: "Desk",
    config: { to: "desk@shop.example" },
    notifyOn: "all",
  });
  await raise(ws, 5);
  await untilDeliveries(id, 5, { status: "succeeded" });
  const deliveries = await deliveriesTo(id);
  expect(deliveries.filter(({ attempts }) => attempts[0]?.request)).toHaveLength(1);
  const { subject, text } = mail.messages[0]!;
  expect((await ws.get(`/deliveries/${deliveries[4]!.id}`)).request).toMatchObject({
    headers: { subject },
    body: text,
  });
});

it("sends a connection's sample event to default destinations as a test, and adds no domain", async () => {
  const ws = await herald.workspace();
  const connection = await ws.post("/connections", { provider: "dnsimple", name: "Main", config: {} });
  const [hook, relay] = [await ws.webhook({ notifyOn: undefined }), await ws.webhook({ kind: "passthrough" })];
  const config = { botToken: "123:abc", chatId: "-100", baseUrl: hook.receiver.url };
  const bot = await ws.post("/destinations", { kind: "telegram", name: "Phone", config });
  const { eventId, destinations } = await ws.post(`/connections/${connection.id}/sample-event`);
  expect(destinations).toBe(2);
  expect(await ws.get(`/events/${eventId}`)).toMatchObject({ category: "test", inInbox: true, domains: [] });
  for (const { id } of [hook, bot]) await untilDeliveries(id, 1, { status: "succeeded" });
  await untilDeliveries(relay.id, 1, { status: "skipped" });
  for (const { body } of hook.receiver.requests) expect(body.toString()).toContain("Test: a sample event for Main");
  expect(await db().domain.count({ where: { workspaceId: ws.id } })).toBe(0);
});

import { Webhook } from "standardwebhooks";
import { describe, expect, it, onTestFinished } from "vitest";
import { hasMailServer } from "@/lib/infra/mail/workspace";
import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { db } from "@/lib/infra/db/database";
import { applySettings } from "@/lib/infra/runtime/settings";
import { fromNow } from "@/lib/shared/text/dates";
import { raise, untilDeliveries, useMailServer } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald();
const hook = { kind: "webhook", name: "Billing", config: { url: "http://127.0.0.1/never-called" }, notifyOn: "none" };

describe("destinations", () => {
  it("show no secret after they are made", async () => {
    const ws = await herald.workspace();
    const { secret } = await ws.post("/destinations", {
      ...hook,
      config: { ...hook.config, headers: { "X-Key": "marker" } },
    });
    await ws.post("/destinations", { ...hook, kind: "slack", config: { url: "http://127.0.0.1/services/marker" } });
    const listed = await ws.list("/destinations");
    expect(secret).toMatch(/^whsec_/);
    expect(listed).toMatchObject([{ storedSecrets: ["headers"] }, { storedSecrets: ["url"], target: "127.0.0.1" }]);
    expect(JSON.stringify([listed, await db().auditEntry.findMany()])).not.toMatch(/marker|whsec_/);
  });

  it.each([
    [{ kind: "pager" }, "kind", "Must be one of"],
    [{ config: {} }, "config.url", "Required"],
    [{ kind: "ntfy", config: { url: "not an address" } }, "config.url", "starts with https://"],
    [{ kind: "email", config: { to: "nobody" } }, "config.to", "not an email address"],
    [{ schedule: "daily" }, "schedule", "never a digest"],
    [{ domainPatterns: ["https://shop.example"] }, "domainPatterns.0", "* stands for anything"],
    [{ escalateAfterMinutes: 0 }, "escalateAfterMinutes", "from 1 to"],
  ])("refuse %j", async (changes, field, message) => {
    const ws = await herald.workspace();
    const { status, body } = await ws.call("POST", "/destinations", { ...hook, ...changes });
    expect([status, body.error.fields]).toEqual([422, { [field]: expect.stringContaining(message) }]);
  });

  it("refuse a private address, naming the setting, until it is allowed", async () => {
    const ws = await herald.workspace();
    applySettings({ ALLOWED_PRIVATE_CIDRS: "" });
    const refusals = [
      await ws.call("POST", "/destinations", hook),
      await ws.call("PUT", "/mail-server", { host: "localhost", port: 25, security: "none", from: "a@shop.example" }),
    ];
    applySettings({ ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8" });
    for (const { status, text } of refusals)
      expect([status, text]).toEqual([422, expect.stringContaining("ALLOWED_PRIVATE_CIDRS")]);
    expect((await ws.call("POST", "/destinations", hook)).status).toBe(201);
  });

  it("keep secret headers through an edit, but not to a new address", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    await ws.patch(`/destinations/${id}`, { config: { headers: { "X-Key": "k" } } });
    await ws.patch(`/destinations/${id}`, { name: "Renamed", config: { url: receiver.url } });
    const url = `${receiver.url}/moved`;
    expect((await ws.call("PATCH", `/destinations/${id}`, { config: { url } })).body.error.fields).toHaveProperty([
      "config.headers",
    ]);
    await ws.post(`/destinations/${id}/test`);
    await ws.patch(`/destinations/${id}`, { config: { url, headers: null } });
    await ws.post(`/destinations/${id}/test`);
    expect(receiver.requests.map(({ url, headers }) => [url.pathname, headers["x-key"]])).toEqual([
      ["/", "k"],
      ["/moved", undefined],
    ]);
  });

  it("give a test's answer, and store no event for it", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    receiver.answerWith(404, {}, "No such route");
    expect(await ws.post(`/destinations/${id}/test`)).toMatchObject({ ok: false, status: 404, reply: "No such route" });
    expect(await db().event.count({ where: { workspaceId: ws.id } })).toBe(0);
  });

  it("sign with both secrets for a day after a rotation", async () => {
    const ws = await herald.workspace();
    const { id, secret: old, receiver } = await ws.webhook();
    async function verifying(...secrets: string[]) {
      await ws.post(`/destinations/${id}/test`);
      const { body, headers } = receiver.requests.at(-1)!;
      const checks = secrets.map(async (secret) =>
        new Webhook(secret).verify(body.toString(), headers as Record<string, string>),
      );
      return (await Promise.allSettled(checks)).map(({ status }) => status === "fulfilled");
    }
    const { secret } = await ws.post(`/destinations/${id}/rotate-secret`);
    expect(await verifying(old, secret)).toEqual([true, true]);
    await db().destination.update({ where: { id }, data: { previousSecretUntil: fromNow(-1) } });
    expect(await verifying(old, secret)).toEqual([false, true]);
    const urgent = await ws.post(`/destinations/${id}/rotate-secret`, { now: true });
    expect(await verifying(secret, urgent.secret)).toEqual([false, true]);
  });

  it("take their deliveries with them when deleted, and leave the events", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.webhook();
    await raise(ws);
    await untilDeliveries(id, 1, { status: "succeeded" });
    await ws.delete(`/destinations/${id}`);
    const where = { workspaceId: ws.id };
    expect([await db().delivery.count({ where }), await db().event.count({ where })]).toEqual([0, 1]);
  });

  it("preview templates on this workspace's events only", async () => {
    const [ws, other] = [await herald.workspace(), await herald.workspace()];
    const [eventId] = await raise(ws);
    const config = { subjectTemplate: "About {{ domain }}" };
    expect(await ws.post("/destinations/preview", { config })).toMatchObject({
      subject: "About shop0.example",
      eventId,
    });
    expect(await other.post("/destinations/preview", { config })).toMatchObject({
      subject: "About example.com",
      eventId: null,
    });
    expect((await other.call("POST", "/destinations/preview", { config, eventId })).status).toBe(404);
  });
});

describe("a personal destination", () => {
  it("mails only its member, and ends with their membership", async () => {
    const ws = await herald.workspace();
    const mail = await useMailServer(ws);
    const member = await ws.as("member");
    const { id } = await member.put("/me/destination", { config: { to: "stranger@shop.example" } });
    expect(await member.put("/me/destination", { notifyOn: "all" })).toMatchObject({ id, ownerId: member.userId });
    await raise(ws);
    await expect.poll(() => mail.messages.map(({ recipients }) => recipients)).toEqual([[member.email]]);
    await db().membership.deleteMany({ where: { userId: member.userId } });
    expect(await ws.list("/destinations")).toEqual([]);
  });
});

describe("the mail server", () => {
  it("is SMTP_URL until the workspace sets its own", async () => {
    const ws = await herald.workspace();
    expect(await hasMailServer(ws.id)).toBe(false);
    const fallback = await startMailServer();
    applySettings({ SMTP_URL: fallback.url });
    onTestFinished(() => (applySettings({ SMTP_URL: "" }), fallback.close()));
    const own = await useMailServer(ws);
    await ws.post("/mail-server/test", { to: "own@shop.example" });
    expect(await ws.delete("/mail-server")).toMatchObject({ server: null, fallback: { host: "127.0.0.1" } });
    await ws.post("/mail-server/test", { to: "fallback@shop.example" });
    expect([own, fallback].map(({ messages }) => messages.flatMap(({ recipients }) => recipients))).toEqual([
      ["own@shop.example"],
      ["fallback@shop.example"],
    ]);
  });

  it("keeps its password unseen, and needs it again for a new address", async () => {
    const ws = await herald.workspace();
    const login = { username: "herald", password: "marker-password" };
    const server = await startMailServer({ login });
    onTestFinished(() => server.close());
    await ws.put("/mail-server", {
      host: "127.0.0.1",
      port: server.port,
      security: "none",
      from: "a@shop.example",
      ...login,
    });
    const saved = await ws.put("/mail-server", { from: "Shop <b@shop.example>", password: "" });
    expect(JSON.stringify(saved)).not.toContain("marker");
    expect(await ws.post("/mail-server/test", { to: "me@shop.example" })).toMatchObject({ ok: true });
    for (const moved of [{ host: "localhost" }, { port: 2525 }, { security: "tls" }])
      expect((await ws.call("PUT", "/mail-server", moved)).body.error.fields).toHaveProperty("password");
  });

  it("sends the mail that was waiting for it", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.post("/destinations", {
      kind: "email",
      name: "Desk",
      config: { to: "a@shop.example" },
      notifyOn: "all",
    });
    await raise(ws);
    await untilDeliveries(id, 1, { status: "pending", attemptCount: 1 });
    await db().delivery.updateMany({ where: { destinationId: id }, data: { dueAt: fromNow(3_600_000) } });
    const mail = await useMailServer(ws);
    await expect.poll(() => mail.messages.length).toBe(1);
  });
});

it.each(["webhook", "passthrough"])("shows only admins more of a %s URL than its origin", async (kind) => {
  const ws = await herald.workspace();
  const { id, receiver } = await ws.webhook({ kind });
  const { origin } = new URL(receiver.url);
  const url = `${origin}/in/path-marker/pin7?key=query-marker`;
  await ws.patch(`/destinations/${id}`, { config: { url } });
  receiver.answerWith(404, {}, `Cannot POST ${url}, or ${url.toUpperCase()}`);
  const { standIn } = await ws.connect("dnsimple");
  await standIn.tell("registered", { domain: "shop.example" });
  await untilDeliveries(id, 1, { attemptCount: 1 });
  const [delivery] = await ws.list("/deliveries");
  const paths = ["/destinations", `/destinations/${id}`, "/deliveries", `/deliveries/${delivery.id}`];
  for (const reader of [await ws.as("viewer"), await ws.as("member")]) {
    expect((await reader.get(`/destinations/${id}`)).config.url).toBe(origin);
    for (const path of paths) expect(JSON.stringify(await reader.get(path)), path).not.toMatch(/marker|pin7/i);
  }
  expect((await ws.get(`/destinations/${id}`)).config.url).toBe(url);
  expect((await ws.get(`/deliveries/${delivery.id}`)).attempts[0].reply).toContain(`POST ${origin}[hidden],`);
  expect(JSON.stringify(await ws.list("/audit"))).not.toMatch(/marker|pin7/);
});

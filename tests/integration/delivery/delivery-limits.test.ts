import { describe, expect, it, onTestFinished } from "vitest";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { takeAllowance } from "@/lib/delivery/queue/pace.sql";
import { countWithinWeight } from "@/lib/delivery/queue/weight.sql";
import { db } from "@/lib/infra/db/database";
import { MAX_EVENT_DOMAINS } from "@/lib/ingest/pipeline/event-limits";
import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { fromNow, SECOND } from "@/lib/shared/text/dates";
import { wallClock } from "@/lib/shared/text/zones";
import { deliveriesTo, makeDue, raise, untilDeliveries, useMailServer } from "../../support/deliveries";
import { useHerald, type TestWorkspace } from "../../support/herald";
import { startTokenServer } from "../../support/token-server";

const herald = useHerald();

async function addEmail(ws: TestWorkspace, config: object = {}, options: object = {}): Promise<string> {
  const destination = { kind: "email", name: "Desk", config: { to: "desk@shop.example", ...config }, notifyOn: "all" };
  return (await ws.post("/destinations", { ...destination, ...options })).id;
}

async function serverWith(options: Parameters<typeof startMailServer>[0]) {
  const server = await startMailServer(options);
  onTestFinished(() => server.close());
  return { ...server, settings: { host: "127.0.0.1", port: server.port, security: "none", from: "h@shop.example" } };
}

const heldUntil = async (id: string) => (await db().destination.findUniqueOrThrow({ where: { id } })).heldUntil;

it.each(
  Object.values(destinationKinds).flatMap(({ id, format }) => (format ? [[id, format.limits.pace] as const] : [])),
)("keeps an eager sender to the pace that %s declares", async (key, pace) => {
  const times: number[] = [];
  for (let now = Date.now(); times.length <= pace.messages;) {
    const waitMs = await takeAllowance({ key, pace }, new Date(now));
    if (waitMs === 0) times.push(now);
    now += waitMs;
  }
  expect(times[pace.burst - 1]).toBe(times[0]);
  expect(times.at(-1)! - times[0]!).toBeGreaterThan(pace.seconds * SECOND);
});

it("sends what waited for Teams' limit as one card", async () => {
  const ws = await herald.workspace();
  const { id, receiver } = await ws.webhook({ kind: "teams" });
  const limit = { key: receiver.url, pace: destinationKinds.teams.format!.limits.pace };
  // The burst was used up 13 seconds ago, so the next card may go in two.
  const earlier = fromNow(-13 * SECOND);
  while ((await takeAllowance(limit, earlier)) === 0);
  await raise(ws, 2);
  await untilDeliveries(id, 2, { status: "succeeded" });
  expect(receiver.requests).toHaveLength(1);
  expect((await deliveriesTo(id))[0]!.attempts[0]!.at.getTime() - earlier.getTime()).toBeGreaterThanOrEqual(
    15 * SECOND,
  );
});

describe("a mail server", () => {
  it("never gets more than three connections, however many destinations use it", async () => {
    const ws = await herald.workspace();
    const mail = await useMailServer(ws);
    for (let n = 0; n < 4; n++) await addEmail(ws, { format: "json" });
    await raise(ws, 3);
    await expect.poll(() => mail.messages.length).toBe(12);
    expect(mail.seen.mostConnections).toBeLessThanOrEqual(3);
  });

  it("that refuses one login is left alone by every destination, until the password is corrected", async () => {
    const ws = await herald.workspace();
    const login = { username: "herald", password: "right" };
    const mail = await serverWith({ login });
    await ws.put("/mail-server", { ...mail.settings, ...login, password: "wrong" });
    const ids = [await addEmail(ws, { format: "json" }), await addEmail(ws)];
    await raise(ws, 5);
    await expect.poll(() => mail.seen.refusedLogins).toBeGreaterThan(0);
    await expect.poll(() => db().attempt.count({ where: { delivery: { workspaceId: ws.id } } })).toBeGreaterThan(0);
    expect(mail.seen.refusedLogins).toBe(1);
    for (const id of ids) expect((await heldUntil(id))!.getTime()).toBeGreaterThan(Date.now() + 30 * SECOND);
    await ws.put("/mail-server", login);
    for (const id of ids) await untilDeliveries(id, 5, { status: "succeeded" });
    expect(mail.seen.refusedLogins).toBe(1);
  });

  it("at Microsoft 365 is signed in to with one token, and gets mail at its pace", async () => {
    const ws = await herald.workspace();
    const { app, issued } = await startTokenServer();
    const mail = await serverWith({ login: { username: "h@shop.example", accessTokens: issued } });
    const settings = { ...mail.settings, auth: "microsoft365", ...app };
    const incomplete = await ws.call("PUT", "/mail-server", { ...settings, clientSecret: undefined });
    expect(incomplete.body.error.fields).toEqual({ clientSecret: "Required." });
    const saved = await ws.put("/mail-server", settings);
    expect(saved.server).toMatchObject({
      auth: "microsoft365",
      clientId: app.clientId,
      storedSecrets: ["clientSecret"],
    });
    expect(JSON.stringify(saved)).not.toContain(app.clientSecret);
    for (const moved of [{ host: "localhost" }, { tokenUrl: `${app.tokenUrl}/moved` }])
      expect((await ws.call("PUT", "/mail-server", moved)).body.error.fields).toHaveProperty("clientSecret");

    const id = await addEmail(ws, { format: "json" });
    await raise(ws, 6);
    await untilDeliveries(id, 6, { status: "succeeded" });
    const times = (await deliveriesTo(id)).map(({ attempts }) => attempts[0]!.at.getTime());
    expect(Math.max(...times) - Math.min(...times)).toBeGreaterThan(2 * SECOND);
    expect(issued).toHaveLength(1);
  });
});

describe("a receiver", () => {
  it.each([
    ["webhook", 410],
    ["discord", 404],
  ])("of kind %s that answers %i is paused at once, and the others are told", async (kind, status) => {
    const ws = await herald.workspace();
    const [gone, other] = [await ws.webhook({ kind }), await ws.webhook({ notifyOn: "none", tags: ["vip"] })];
    gone.receiver.answerWith(status);
    await raise(ws);
    await expect.poll(async () => (await ws.get(`/destinations/${gone.id}`)).status).toBe("paused");
    await untilDeliveries(other.id, 1, { status: "succeeded" });
    expect(JSON.parse(other.receiver.requests[0]!.body.toString()).type).toBe("herald.destination_paused");
    await untilDeliveries(gone.id, 1, { status: "skipped" });
    expect(gone.receiver.requests).toHaveLength(1);
  });

  it("that answers 429 without Retry-After is given a rest", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    receiver.answerWith(429);
    await raise(ws, 100);
    await expect.poll(() => heldUntil(id)).not.toBeNull();
    expect(receiver.requests.length).toBeLessThan(100);
  });

  it("is refused a setting that its kind does not have", async () => {
    const ws = await herald.workspace();
    const config = { url: "http://127.0.0.1/topic", headers: { Authorization: "Basic abc" } };
    const { status, body } = await ws.call("POST", "/destinations", { kind: "ntfy", name: "Phone", config });
    expect([status, body.error?.fields]).toEqual([422, { "config.headers": expect.stringContaining("url, token") }]);
  });

  it("of pass-through has nothing left to recover once only Herald's own events remain", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.webhook({ kind: "passthrough" });
    await raise(ws);
    await untilDeliveries(id, 1, { status: "skipped" });
    expect(await ws.post(`/destinations/${id}/recover`, { dryRun: true })).toMatchObject({ count: 0 });
  });

  it("of pass-through gets a webhook once, although it was recorded in parts", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect("coldmail");
    const { id, receiver } = await ws.webhook({ kind: "passthrough" });
    const domains = Array.from({ length: MAX_EVENT_DOMAINS + 1 }, (_, n) => `n${n}.example`);
    await standIn.emit({ event: "mailbox.order.success", eventId: "large", data: { domains } });
    await ws.events(2);
    await expect.poll(() => db().delivery.count({ where: { destinationId: id, status: "pending" } })).toBe(0);
    expect(receiver.requests).toHaveLength(1);
  });

  it("of pass-through skips the alert about a provider's failure notice", async () => {
    const ws = await herald.workspace();
    const connection = await ws.connect("openprovider");
    const { id } = await ws.webhook({ kind: "passthrough" });
    await ws.post(`/connections/${connection.id}/uploads`, "[Openprovider] Failed webhooks\nSome calls failed.");
    const where = { destinationId: id, event: { type: "herald.webhooks_missed" }, cause: { not: null } };
    await expect.poll(() => db().delivery.findFirst({ where })).toMatchObject({ status: "skipped" });
  });
});

describe("a waiting digest", () => {
  it("moves to the right hour when the time zone changes", async () => {
    const ws = await herald.workspace();
    const id = await addEmail(ws, {}, { schedule: "daily", digestHour: 7 });
    await raise(ws);
    await ws.patch("/workspace", { timeZone: "Asia/Kathmandu" });
    await raise(ws);
    const [before, after] = await deliveriesTo(id);
    expect(before?.dueAt).toEqual(after?.dueAt);
    expect(wallClock(before!.dueAt, "Asia/Kathmandu")).toMatchObject({ hour: 7, minute: 0 });
  });

  it("survives turning the destination off and on, but is skipped if its hour comes while it is off", async () => {
    const ws = await herald.workspace();
    const id = await addEmail(ws, {}, { schedule: "daily" });
    await raise(ws);
    const waiting = await deliveriesTo(id);
    for (const enabled of [false, true, false]) await ws.patch(`/destinations/${id}`, { enabled });
    expect(await deliveriesTo(id)).toEqual(waiting);
    await makeDue(ws, id);
    await untilDeliveries(id, 1, { status: "skipped" });
  });
});

describe("heavy work", () => {
  it("is taken a few megabytes at a time, and still makes one digest", async () => {
    const ws = await herald.workspace();
    const mail = await useMailServer(ws);
    const [digest, hook] = [await addEmail(ws, {}, { schedule: "daily" }), await ws.webhook()];
    const ids = await raise(ws, 5, { payload: { text: "x".repeat(900_000) } });
    expect([await countWithinWeight(ids, "payload"), await countWithinWeight(ids, "summary")]).toEqual([2, 5]);
    await makeDue(ws, digest);
    await untilDeliveries(hook.id, 5, { status: "succeeded" });
    await untilDeliveries(digest, 5, { status: "succeeded" });
    expect(mail.messages).toHaveLength(1);
  });

  it("has its try counted before it begins", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook();
    receiver.faults.set("hang");
    await raise(ws);
    await expect.poll(() => receiver.requests.length).toBe(1);
    expect(await deliveriesTo(id)).toMatchObject([{ unfinishedTries: 1, attemptCount: 0 }]);
  });

  it("that keeps killing the process is tried alone, then given up with an alert, and holds up nothing", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook({ kind: "slack", schedule: "daily" });
    const [fatal, suspect] = await raise(ws, 6);
    const leaseUntil = fromNow(-SECOND);
    await db().delivery.updateMany({ where: { eventId: fatal }, data: { unfinishedTries: 5, leaseUntil } });
    await db().delivery.updateMany({ where: { eventId: suspect }, data: { unfinishedTries: 3, leaseUntil } });
    await makeDue(ws, id);
    await untilDeliveries(id, 5, { status: "succeeded" });
    const texts = receiver.requests.map(({ body }) => JSON.parse(body.toString()).text);
    expect(texts).toEqual(["Digest: 1 event · Herald", "Digest: 4 events · Herald"]);
    const [failed] = await deliveriesTo(id);
    expect(failed).toMatchObject({ status: "failed", cause: expect.stringContaining("Herald stopped") });
    expect(await db().event.count({ where: { workspaceId: ws.id, type: "herald.destination_failing" } })).toBe(1);
    await ws.post(`/deliveries/${failed!.id}/retry`);
    await untilDeliveries(id, 6, { status: "succeeded" });
  });
});

it("sends another message when the critical events of a burst do not fit one", async () => {
  const ws = await herald.workspace();
  const { id, receiver } = await ws.webhook({ kind: "slack" });
  await herald.stopWorker();
  await raise(ws, 30);
  const critical = await raise(ws, 50, { severity: "critical" });
  herald.startWorker();
  await untilDeliveries(id, 80, { status: "succeeded" });
  const listed = receiver.requests.flatMap(({ body }) => body.toString().match(/(?<=inbox\?event=)\w+/g) ?? []);
  expect(listed.slice(0, 50)).toEqual(critical);
  expect(receiver.requests).toHaveLength(2);
});

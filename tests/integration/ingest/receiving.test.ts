import { describe, expect, inject, it } from "vitest";
import { MAX_REJECTED_BYTES, REFUSALS_PER_MINUTE } from "@/lib/ingest/pipeline/rejected";
import { db } from "@/lib/infra/db/database";
import { settings } from "@/lib/infra/runtime/settings";
import { withClient } from "@/lib/infra/db/connection";
import { useHerald } from "../../support/herald";

const herald = useHerald();

async function post(url: string, body: string | Buffer, headers = {}) {
  const reply = await fetch(url, { method: "POST", body: body as string, headers });
  await reply.arrayBuffer();
  return reply.status;
}

/** Runs `work` while the test's database refuses connections. */
async function whileDatabaseIsDown(work: () => Promise<void>) {
  const name = new URL(settings().databaseUrl!).pathname.slice(1);
  await withClient(inject("postgres").adminUrl, async (admin) => {
    await admin.query(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
    await admin.query("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1", [name]);
    await work().finally(() => admin.query(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`));
  });
}

describe("a webhook", () => {
  it("is committed, encrypted, before it is answered", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect("openprovider");
    await herald.stopWorker();
    expect(await standIn.emit(standIn.payloadFor("registrationFailed", { domain: "kept.example" }))).toBe(200);
    const message = await db().message.findFirstOrThrow({ where: { connectionId: id } });
    herald.startWorker();
    expect(message.status).toBe("pending");
    expect(Buffer.from(message.body).includes("kept")).toBe(false);
    expect(await ws.events(1)).toMatchObject([
      { domains: ["kept.example"], category: "registration", outcome: "failed" },
    ]);
  });

  it("gets 401 with a wrong signature, 404 at an unknown URL and 413 over 1 MB", async () => {
    const ws = await herald.workspace();
    const { id, webhookUrl } = await ws.connect("openprovider");
    expect(await post(webhookUrl, "x".repeat(100_000), { authorization: "Bearer wrong" })).toBe(401);
    expect(await post(`${webhookUrl}x`, "{}")).toBe(404);
    expect(await post(webhookUrl, Buffer.alloc(2 ** 20 + 1))).toBe(413);
    const kept = await db().message.findMany({ where: { connectionId: id } });
    expect(kept).toMatchObject([{ status: "rejected", size: 100_000 }]);
    expect(kept[0]!.body.length).toBeLessThan(MAX_REJECTED_BYTES + 100);
  });

  it("is never throttled when verified, however many refusals came from its address", async () => {
    const ws = await herald.workspace();
    const { webhookUrl, standIn } = await ws.connect("openprovider");
    const statuses = await Promise.all(Array.from({ length: REFUSALS_PER_MINUTE + 5 }, () => post(webhookUrl, "{}")));
    expect(statuses.filter((status) => status === 429)).toHaveLength(5);
    expect(await standIn.emit(standIn.payloadFor("registrationFailed", { domain: "a.example" }))).toBe(200);
  });

  it.each(["", "not json", "<html>", "[]", "null", "[".repeat(100_000), '{"a":'.repeat(5000) + "1" + "}".repeat(5000)])(
    "that cannot be read is kept as unreadable, and holds up nothing (%#)",
    async (body) => {
      const ws = await herald.workspace();
      const { id, standIn } = await ws.connect("dnsimple");
      expect(await standIn.emit(body)).toBe(200);
      await standIn.tell("registered", { domain: "after.example" });
      await ws.events(1);
      const unreadable = await db().message.findMany({ where: { connectionId: id, status: "unreadable" } });
      expect(unreadable).toMatchObject([{ cause: expect.stringMatching(/\w+ \w+.*\.$/) }]);
    },
  );

  it("that arrives 50 times at once is one event and one notification", async () => {
    const ws = await herald.workspace();
    const [first, second] = [await ws.connect("dnsimple"), await ws.connect("dnsimple")];
    const { receiver } = await ws.webhook();
    const payload = first.standIn.payloadFor("domain.renew", { domain: "once.example" });
    expect(new Set(await Promise.all(Array.from({ length: 50 }, () => first.standIn.emit(payload))))).toEqual(
      new Set([200]),
    );
    await ws.settled();
    await ws.events(1);
    expect(await db().delivery.count({ where: { workspaceId: ws.id } })).toBe(1);
    await expect.poll(() => receiver.requests.length).toBe(1);

    await second.standIn.emit(payload);
    expect((await ws.events(2)).map(({ connectionId }) => connectionId)).toEqual([first.id, second.id]);
  });

  it.each(["openprovider", "dnsimple", "coldmail"] as const)(
    "of a type nobody has seen is on its domain's timeline (%s)",
    async (provider) => {
      const ws = await herald.workspace();
      const { standIn } = await ws.connect(provider);
      expect(
        await standIn.emit({ ...standIn.payloadFor("domain.teleported", { domain: "odd.example" }), extra: [1] }),
      ).toBe(200);
      await ws.events(1);
      expect(await ws.list("/events?domain=odd.example")).toMatchObject([
        { type: "domain.teleported", category: "other" },
      ]);
      expect(await ws.get("/domains/odd.example")).toMatchObject({ name: "odd.example" });
    },
  );

  it("with text that PostgreSQL refuses is stored all the same", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect("dnsimple");
    const nasty = "a\0b\ud800";
    const payload = {
      ...standIn.payloadFor(`domain.${nasty}`, { domain: "nul.example" }),
      [nasty]: nasty,
      request_identifier: nasty,
    };
    await standIn.emit(payload);
    const [event] = await ws.events(1);
    expect(event!.payload).toMatchObject({ "a\uFFFDb\uFFFD": "a\uFFFDb\uFFFD" });
  });

  it("that the database refuses is set aside, and the rest of its batch arrives", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect("dnsimple");
    await herald.stopWorker();
    await db()
      .$executeRaw`ALTER TABLE "Event" ADD CONSTRAINT poison CHECK (1 / (domains[1] <> 'poison.example')::int = 1)`;
    for (const domain of ["one.example", "poison.example", "two.example"]) await standIn.tell("registered", { domain });
    herald.startWorker();
    await ws.settled();
    expect((await ws.events(2)).flatMap(({ domains }) => domains)).toEqual(["one.example", "two.example"]);
    expect(await db().message.count({ where: { connectionId: id, status: "unreadable" } })).toBe(1);
  });
});

it("answers no webhook with 200 and acknowledges nothing while the database is down", async () => {
  const ws = await herald.workspace();
  const pushed = await ws.connect("coldmail");
  const polled = await ws.connect("opensrs", { pollSeconds: 1 });
  const payload = pushed.standIn.payloadFor("domain.renewal.success", { domain: "pushed.example" });
  await whileDatabaseIsDown(async () => {
    await polled.standIn.tell("renewed", { domain: "polled.example" });
    const queued = polled.standIn.waiting();
    // Long enough for a poll to fall due.
    for (const until = Date.now() + 2500; Date.now() < until;) expect(await pushed.standIn.emit(payload)).toBe(503);
    expect(polled.standIn.waiting()).toEqual(queued);
  });
  expect(await pushed.standIn.emit(payload)).toBe(200);
  await expect.poll(() => polled.standIn.waiting()).toEqual([]);
  await expect
    .poll(async () => new Set((await ws.list("/events")).flatMap(({ domains }) => domains)))
    .toEqual(new Set(["pushed.example", "polled.example"]));
});

describe("an event with only a domain's id", () => {
  it("gets its name from the provider", async () => {
    const ws = await herald.workspace();
    const { standIn, poll } = await ws.connect("opusdns");
    standIn.faults.set("ids_for_names");
    await standIn.tell("registered", { domain: "looked-up.example" });
    await poll();
    expect(await ws.events(1)).toMatchObject([{ domains: ["looked-up.example"] }]);
  });

  it("is stored without a name when the provider does not know the id", async () => {
    const ws = await herald.workspace();
    const { standIn, poll } = await ws.connect("opusdns");
    await herald.stopWorker();
    standIn.faults.set("ids_for_names");
    await standIn.tell("registered", { domain: "forgotten.example" });
    standIn.portfolio.clear();
    herald.startWorker();
    await poll();
    expect(await ws.events(1)).toMatchObject([{ domains: [], category: "registration" }]);
  });
});

import { describe, expect, it, onTestFinished } from "vitest";
import { MAX_REJECTED_BYTES } from "@/lib/ingest/pipeline/rejected";
import { storeMessages } from "@/lib/ingest/pipeline/store.sql";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { db, pool } from "@/lib/infra/db/database";
import { MAX_UPLOAD_BYTES } from "@/lib/shared/model/uploads";
import { useHerald, type TestWorkspace } from "../../support/herald";

const herald = useHerald();

async function setUp(config?: object) {
  const ws = await herald.workspace();
  const connection = await ws.connect("opensrs", { config });
  const event = (domain: string) => connection.standIn.payloadFor("DOMAIN.RENEWED", { domain });
  return { ws, connection, event, post: connection.standIn.post };
}

const deliveries = (ws: TestWorkspace) =>
  db().delivery.count({ where: { workspaceId: ws.id, event: { source: { not: "herald" } } } });

describe("the list of messages", () => {
  it("shows what arrived, newest first, by page and by filter, within one workspace", async () => {
    const { ws, connection, event, post } = await setUp();
    await post(event("a.example"));
    await post("not json");
    await fetch(connection.webhookUrl, { method: "POST", body: "{}" });
    await ws.settled();

    const first = await ws.get("/messages?limit=2");
    expect([...first.data, ...(await ws.get(`/messages?cursor=${first.nextCursor}`)).data]).toMatchObject([
      { status: "rejected", cause: "The HMAC-Signature header is missing." },
      { status: "unreadable", cause: "The body is not valid JSON." },
      { status: "processed", summary: "a.example was renewed", source: "webhook", provider: "opensrs", newCount: 1 },
    ]);
    expect(await ws.list(`/messages?status=Unreadable&connectionId=${connection.id}`)).toHaveLength(1);
    expect(await ws.list("/messages?source=email")).toEqual([]);
    expect(await ws.list("/messages?to=2020-01-01")).toEqual([]);

    const other = await herald.workspace();
    const ids = first.data.map(({ id }: { id: string }) => id);
    expect(await other.list(`/messages?connectionId=${connection.id}`)).toEqual([]);
    expect((await other.call("GET", `/messages/${ids[0]}`)).status).toBe(404);
    expect(await other.post("/messages/reprocess", { ids })).toEqual({ count: 0 });
    expect(await other.post("/messages/verify", { ids })).toEqual({ count: 0, rejected: 0 });
  });
});

describe("a message's body", () => {
  const secret = "tr0ub4dor";
  it.each([
    ["an event", JSON.stringify({ object: "DOMAIN", event: "X", object_data: { seen: "visible", auth_info: secret } })],
    ["JSON that is no event", JSON.stringify({ seen: "visible", boxes: [{ password: secret }] })],
    ["JSON encoded twice", JSON.stringify(JSON.stringify({ seen: "visible", password: secret }))],
    ["JSON that is cut short", `{"seen":"visible","credentials":{\n"imap":"${secret}"`],
    ["a form", `seen=visible&pass=${secret}`],
    ["XML", `<a seen="visible"><item key="auth_code">${secret}</item></a>`],
    ["a webhook URL", `visible https://herald.example/api/hooks/${secret}`],
    ["the connection's own key", `visible key-${secret}`],
  ])("hides the secret in %s", async (_, body) => {
    const { ws, post } = await setUp({ apiKey: `key-${secret}` });
    await post(body);
    await ws.settled();
    const [{ id }] = await ws.list("/messages");
    const { text } = await ws.call("GET", `/messages/${id}`);
    expect(text).toContain("visible");
    expect(text).not.toContain(secret);
  });
});

describe("reprocessing", () => {
  it("fixes what an older version could not read, and sends only when asked", async () => {
    const { ws, connection, event } = await setUp();
    await ws.webhook();
    const ids = await storeMessages(
      ["a.example", "b.example"].map((domain) => ({
        workspaceId: ws.id,
        connectionId: connection.id,
        source: "webhook",
        status: "unreadable",
        cause: "An older version failed here.",
        body: Buffer.from(JSON.stringify(event(domain))),
      })),
    );
    const filter = { status: "unreadable" };
    expect(await ws.post("/messages/reprocess", { filter, dryRun: true })).toEqual({ count: 2 });
    expect(await ws.post("/messages/reprocess", { filter })).toEqual({ count: 2 });
    await ws.events(2);
    expect(await deliveries(ws)).toBe(0);

    await ws.post("/messages/reprocess", { ids: [ids[0]], notify: true });
    await ws.settled();
    await ws.events(2);
    expect(await deliveries(ws)).toBe(1);
    expect(await ws.get(`/messages/${ids[0]}`)).toMatchObject({
      status: "processed",
      cause: null,
      events: [{ summary: "a.example was renewed" }],
    });
  });

  it("keeps a name once found, whatever its id means after a change of address", async () => {
    const { ws, connection, event, post } = await setUp();
    const withId = (name?: string) => ({ ...event("x.example"), object_data: { domain_id: "77", domain_name: name } });
    await post(withId("lost.example"));
    await ws.settled();
    await post({ ...withId(), event: "DELETED" });
    const [, deleted] = await ws.events(2);
    expect(deleted).toMatchObject({ domains: ["lost.example"] });
    const { status } = await ws.get("/domains/lost.example");
    const { config } = connection.standIn;
    await ws.patch(`/connections/${connection.id}`, { config: { ...config, baseUrl: `${config.baseUrl}/moved` } });

    for (const other of [undefined, "other.example"]) {
      if (other) await post(withId(other)).then(ws.settled);
      await ws.post("/messages/reprocess", { ids: [deleted!.messageId] });
      await ws.settled();
      expect(await ws.get(`/events/${deleted!.id}`)).toMatchObject({ domains: ["lost.example"] });
      expect(await ws.get("/domains/lost.example")).toMatchObject({ status });
    }
  });

  it.each([{}, { ids: [], filter: {} }, { filter: { staus: "unreadable" } }])(
    "refuses the unclear selection %j",
    async (body) => {
      expect((await (await herald.workspace()).call("POST", "/messages/reprocess", body)).status).toBe(422);
    },
  );
});

describe("a rejected webhook", () => {
  it("becomes an event only by passing verification, once the secret is corrected", async () => {
    const { ws, connection, event, post } = await setUp({ webhookSecret: "mistyped" });
    await ws.webhook();
    expect(await post(event("a.example"))).toBe(401);
    await post({ ...event("long.example"), padding: "x".repeat(MAX_REJECTED_BYTES) });
    await fetch(connection.webhookUrl, { method: "POST", body: JSON.stringify(event("unsigned.example")) });
    expect(await ws.post("/messages/reprocess", { filter: { status: "rejected" } })).toEqual({ count: 0 });
    expect(await ws.post("/messages/verify", { filter: {} })).toEqual({ count: 0, rejected: 3 });

    await ws.patch(`/connections/${connection.id}`, {
      config: { webhookSecret: connection.standIn.config.webhookSecret },
    });
    expect(await ws.post("/messages/verify", { filter: {} })).toEqual({ count: 1, rejected: 2 });
    expect(await ws.events(1)).toMatchObject([{ domains: ["a.example"] }]);
    expect(await deliveries(ws)).toBe(1);
    expect((await ws.list("/messages?status=rejected"))[1].cause).toContain("too long");
  });
});

describe("an upload", () => {
  it.each(PROVIDER_IDS)("of %s events counts the new, the repeated and the unreadable", async (provider) => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider);
    const [a, b] = ["a.example", "b.example"].map((domain) =>
      JSON.stringify(standIn.payloadFor(standIn.types[0]!, { domain })),
    );
    const upload = await ws.post(`/connections/${id}/uploads?name=old.jsonl`, [a, b, '{"cut', a].join("\r\n"));
    await ws.settled();
    expect(await ws.get(`/uploads/${upload.id}`)).toMatchObject({
      total: 4,
      pending: 0,
      new: 2,
      repeated: 1,
      unreadable: 1,
    });
    expect(await ws.list(`/messages?uploadId=${upload.id}&status=unreadable`)).toMatchObject([
      { note: "From the file old.jsonl, line 3" },
    ]);
  });

  it("of several files lands on timelines and sends one summary", async () => {
    const { ws, connection, event } = await setUp();
    const { receiver } = await ws.webhook();
    const path = `/connections/${connection.id}/uploads`;
    const { id } = await ws.post(`${path}?more=true`, await connection.standIn.mailFor(event("mailed.example")));
    await ws.post(
      `${path}?uploadId=${id}`,
      Array.from({ length: 300 }, (_, n) => event(`d${n}.example`)),
    );
    await expect
      .poll(() => receiver.requests.map(({ body }) => String(body)))
      .toEqual([expect.stringContaining("301 earlier OpenSRS events")]);
    expect(await deliveries(ws)).toBe(0);
    expect(await db().domain.count({ where: { workspaceId: ws.id, status: "active" } })).toBe(301);
    expect((await ws.call("POST", `${path}?uploadId=${id}`, [event("late.example")])).status).toBe(409);
  });

  it("stores nothing if its audit entry cannot be written", async () => {
    const { ws, connection, event } = await setUp();
    await pool().query(`ALTER TABLE "AuditEntry" ADD CONSTRAINT down CHECK (action <> 'messages.uploaded') NOT VALID`);
    onTestFinished(async () => void (await pool().query(`ALTER TABLE "AuditEntry" DROP CONSTRAINT down`)));
    expect((await ws.call("POST", `/connections/${connection.id}/uploads`, [event("a.example")])).status).toBe(500);
    expect(await ws.list("/messages")).toEqual([]);
  });

  it("is refused past the size limit, for a member and for another workspace", async () => {
    const { ws, connection } = await setUp();
    const path = `/connections/${connection.id}/uploads`;
    expect(await ws.call("POST", path, Buffer.alloc(MAX_UPLOAD_BYTES + 1))).toMatchObject({
      status: 413,
      text: expect.stringContaining("20 MB"),
    });
    expect((await (await ws.as("member")).call("POST", path, "{}")).status).toBe(403);
    expect((await (await herald.workspace()).call("POST", path, "{}")).status).toBe(404);
    expect(await ws.list("/messages")).toEqual([]);
  });
});

import { describe, expect, it } from "vitest";
import { hasBackpressure, MAX_WAITING, receiveWebhook } from "@/lib/ingest/pipeline/receive";
import { storeMessages } from "@/lib/ingest/pipeline/store.sql";
import { db, pool } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { useHerald } from "../../support/herald";
import { SUSPICIOUS_CRASHES } from "@/lib/infra/jobs/crash-guard";
import { countTries } from "@/lib/infra/jobs/tries.sql";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { MAX_EVENT_BYTES, MAX_EVENT_DOMAINS } from "@/lib/ingest/pipeline/event-limits";
import { claimMessages } from "@/lib/ingest/pipeline/claim.sql";
import { BATCH_WEIGHT } from "@/lib/ingest/pipeline/process";
import { MAX_CRASHES } from "@/lib/ingest/pipeline/quarantine";
import { fromNow, MINUTE } from "@/lib/shared/text/dates";

const herald = useHerald();

const namesUpTo = (count: number) => Array.from({ length: count }, (_, n) => `n${n}.example`);

/** Leaves a message for each name waiting, and lets the worker find them all at once. Gives their events in order. */
async function processBacklog(names: string[]) {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("dnsimple");
  await herald.stopWorker();
  await storeMessages(
    names.map((domain) => ({
      workspaceId: ws.id,
      connectionId: id,
      source: "webhook",
      body: Buffer.from(JSON.stringify(standIn.payloadFor("domain.renew", { domain }))),
    })),
  );
  herald.startWorker();
  await ws.settled();
  const events = await db().event.findMany({
    where: { connectionId: id, source: "webhook" },
    orderBy: { position: "asc" },
  });
  return { ws, id, standIn, recorded: events.flatMap(({ domains }) => domains) };
}

it("records a backlog of several batches in the order of its arrival", async () => {
  const names = namesUpTo(900);
  expect((await processBacklog(names)).recorded).toEqual(names);
});

it("reads a new message before those that wait to be read again", async () => {
  const { ws, id, standIn } = await processBacklog(namesUpTo(20));
  await herald.stopWorker();
  await ws.post("/messages/reprocess", { filter: {} });
  await standIn.emit(standIn.payloadFor("domain.renew", { domain: "live.example" }));
  const claimed = await inTransaction((tx) => claimMessages(tx, { limit: 2 })).finally(() => herald.startWorker());
  expect(claimed).toMatchObject([
    { connectionId: id, reprocess: null },
    { connectionId: id, reprocess: "quiet" },
  ]);
  await ws.settled();
});

it("claims a batch without reading the whole backlog, though PostgreSQL has no statistics on it", async () => {
  const { ws, id } = await processBacklog([]);
  await herald.stopWorker();
  const message = { workspaceId: ws.id, connectionId: id, source: "webhook", body: Buffer.alloc(600) } as const;
  const rowsRead = `SELECT (seq_tup_read + idx_tup_fetch)::int AS rows FROM pg_stat_xact_user_tables WHERE relname = 'Message'`;
  try {
    await storeMessages(Array(10_000).fill(message));
    await pool().query(`DELETE FROM pg_statistic WHERE starelid = '"Message"'::regclass`);
    await inTransaction(async (tx) => {
      const before = (await tx.query(rowsRead)).rows[0].rows;
      expect(await claimMessages(tx, { limit: 250 })).toHaveLength(250);
      expect((await tx.query(rowsRead)).rows[0].rows - before).toBeLessThan(1000);
    });
  } finally {
    await db().message.deleteMany({ where: { connectionId: id } });
    herald.startWorker();
  }
});

it("loses nothing of a batch that is refused while the next is being read", async () => {
  await pool().query(`
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE data_exception; END $$;
    CREATE TRIGGER refuse BEFORE INSERT ON "Event" FOR EACH ROW WHEN ('refused.example' = ANY(NEW.domains)) EXECUTE FUNCTION refuse()`);
  const names = namesUpTo(600);
  const { ws, recorded } = await processBacklog(["refused.example", ...names]);
  expect(recorded.sort()).toEqual(names.sort());
  expect(await ws.list("/messages?status=unreadable")).toHaveLength(1);
  expect(await ws.list("/events?type=herald.message_set_aside")).toHaveLength(1);
  expect(await db().workTry.count({ where: { key: { startsWith: "msg_" } } })).toBe(0);
});

it("notices a flood of webhooks, and records all of it", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("dnsimple");
  expect(hasBackpressure()).toBe(false);
  const replies = await inTransaction(async (tx) => {
    await tx.query(`LOCK "Message" IN SHARE MODE`);
    const sent = namesUpTo(120).map((domain) => standIn.emit(standIn.payloadFor("domain.renew", { domain })));
    await expect.poll(hasBackpressure).toBe(true);
    return sent;
  });
  expect(new Set(await Promise.all(replies))).toEqual(new Set([200]));
  await ws.settled();
  expect(await db().event.count({ where: { connectionId: id, source: "webhook" } })).toBe(120);
  await expect.poll(hasBackpressure).toBe(false);
});

it("answers 503 without waiting once too many webhooks wait, and keeps those", async () => {
  const ws = await herald.workspace();
  const { id, webhookUrl, standIn } = await ws.connect("dnsimple");
  await herald.stopWorker();
  const payload = standIn.payloadFor("domain.renew", { domain: "shop.example" });
  const token = webhookUrl.split("/").at(-1)!;
  const webhook = { token, body: Buffer.from(JSON.stringify(payload)), headers: {}, address: "127.0.0.1" };
  const waiting = await inTransaction(async (tx) => {
    await tx.query(`LOCK "Message" IN SHARE MODE`);
    const held = Array.from({ length: MAX_WAITING }, () => receiveWebhook(webhook));
    expect(await standIn.emit(payload)).toBe(503);
    return held;
  });
  expect(new Set((await Promise.all(waiting)).map(({ status }) => status))).toEqual(new Set([200]));
  expect(await db().message.count({ where: { connectionId: id } })).toBe(MAX_WAITING);
  expect(await standIn.emit(payload)).toBe(200);
});

describe("after a crash", () => {
  async function stored(names: string[]) {
    const ws = await herald.workspace();
    const { id: connectionId, standIn } = await ws.connect("dnsimple");
    await herald.stopWorker();
    const ids = await storeMessages(
      names.map((domain) => ({
        workspaceId: ws.id,
        connectionId,
        source: "webhook",
        body: Buffer.from(JSON.stringify(standIn.payloadFor("domain.renew", { domain }))),
      })),
    );
    const tries = () => db().workTry.findMany({ where: { key: { in: ids } }, orderBy: { key: "asc" } });
    return { ws, ids, tries };
  }

  /** The tries that a process would leave behind if it died while recording. */
  function triesWhileRecording({ tries }: Awaited<ReturnType<typeof stored>>, expected: number[]) {
    return inTransaction(async (tx) => {
      await tx.query(`LOCK "EventKey"`);
      herald.startWorker();
      await expect.poll(async () => (await tries()).map(({ count }) => count)).toEqual(expected);
    });
  }

  it("each message that was being read has a try counted, and none once it is recorded", async () => {
    const batch = await stored(namesUpTo(3));
    await triesWhileRecording(batch, [1, 1, 1]);
    await batch.ws.events(3);
    expect(await batch.tries()).toEqual([]);
  });

  it("those messages are tried one by one, so that a second crash counts against only one", async () => {
    const batch = await stored(namesUpTo(3));
    await countTries(batch.ids);
    await triesWhileRecording(batch, [2, 1, 1]);
    await batch.ws.events(3);
    expect(await batch.tries()).toEqual([]);
  });

  it("a message that keeps killing the process is set aside with an alert, and can be reprocessed", async () => {
    const { ws, ids } = await stored(["deadly.example", "unlucky.example", "other.example"]);
    await db().workTry.createMany({
      data: [
        { key: ids[0]!, count: MAX_CRASHES },
        { key: ids[1]!, count: MAX_CRASHES - 1 },
      ],
    });
    herald.startWorker();
    expect((await ws.events(2)).flatMap(({ domains }) => domains)).toEqual(["unlucky.example", "other.example"]);
    expect(await ws.get(`/messages/${ids[0]}`)).toMatchObject({
      status: "unreadable",
      cause: expect.stringContaining("stopped unexpectedly"),
    });
    expect(await ws.list("/events?type=herald.message_set_aside&inbox=true")).toHaveLength(1);
    await ws.post("/messages/reprocess", { ids: [ids[0]] });
    await ws.events(3);
  });

  it("a file that keeps killing the process is refused for a while", async () => {
    const ws = await herald.workspace();
    const path = `/connections/${(await ws.connect("dnsimple")).id}/uploads`;
    const key = `upload ${sha256("{}")}`;
    await db().workTry.create({ data: { key, count: SUSPICIOUS_CRASHES } });
    expect(await ws.call("POST", path, "{}")).toMatchObject({ status: 429, text: expect.stringContaining("memory") });
    await db().workTry.update({ where: { key }, data: { startedAt: fromNow(-MINUTE) } });
    expect((await ws.call("POST", path, "{}")).status).toBe(202);
    expect(await db().workTry.count({ where: { key } })).toBe(0);
  });
});

describe("heavy input", () => {
  it("that names many domains is recorded in parts, and lets a later message pass", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect("coldmail");
    await herald.stopWorker();
    const domains = namesUpTo(BATCH_WEIGHT + 1);
    const order = { event: "mailbox.order.success", eventId: "large", data: { domains } };
    await standIn.emit(order);
    await standIn.emit(standIn.payloadFor("domain.order.success", { domain: "later.example" }));
    herald.startWorker();
    const events = await ws.events(4);
    expect(events.map((event) => event.domains)).toEqual([
      domains.slice(0, MAX_EVENT_DOMAINS),
      domains.slice(MAX_EVENT_DOMAINS, -1),
      ["later.example"],
      domains.slice(-1),
    ]);
    expect(events[0]).toMatchObject({ summary: expect.stringMatching(/part 1 of 3/), payload: order });
    await standIn.emit(order);
    await ws.settled();
    const eventIds = [0, 1, 3].map((index) => events[index]!.id);
    expect(await ws.list("/messages")).toMatchObject([
      { status: "processed", newCount: 0, repeatCount: 3, eventIds },
      { newCount: 1 },
      { status: "processed", newCount: 3, repeatCount: 0, eventIds },
    ]);
  });

  it("from a poll keeps its event, with the long text shortened, and leaves the queue", async () => {
    const ws = await herald.workspace();
    const { standIn, poll } = await ws.connect("opensrs");
    const payload = standIn.payloadFor("DOMAIN.RENEWED", { domain: "long.example" });
    await standIn.emit({ ...payload, note: "x".repeat(MAX_EVENT_BYTES) });
    await poll();
    expect(await ws.events(1)).toMatchObject([
      { domains: ["long.example"], payload: { note: `${"x".repeat(10_000)}…` } },
    ]);
    await expect.poll(() => standIn.waiting()).toEqual([]);
    expect((await ws.list("/messages"))[0].size).toBeGreaterThan(MAX_EVENT_BYTES);
  });
});

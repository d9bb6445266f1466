import { expect, it } from "vitest";
import { hasBackpressure, MAX_WAITING, receiveWebhook } from "@/lib/ingest/pipeline/receive";
import { storeMessages } from "@/lib/ingest/pipeline/store.sql";
import { db, pool } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { useHerald } from "../../support/herald";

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
  return { ws, recorded: events.flatMap(({ domains }) => domains) };
}

it("records a backlog of several batches in the order of its arrival", async () => {
  const names = namesUpTo(900);
  expect((await processBacklog(names)).recorded).toEqual(names);
});

it("loses nothing of a batch that is refused while the next is being read", async () => {
  await pool().query(`
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE data_exception; END $$;
    CREATE TRIGGER refuse BEFORE INSERT ON "Event" FOR EACH ROW WHEN ('refused.example' = ANY(NEW.domains)) EXECUTE FUNCTION refuse()`);
  const names = namesUpTo(600);
  const { ws, recorded } = await processBacklog(["refused.example", ...names]);
  expect(recorded.sort()).toEqual(names.sort());
  expect(await ws.list("/messages?status=unreadable")).toHaveLength(1);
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

import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { raiseEvents } from "@/lib/core/events/raise";
import { db, pool } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import type { Client } from "../../support/client";
import { raise } from "../../support/deliveries";
import { useHerald, type TestWorkspace } from "../../support/herald";

const herald = useHerald({ worker: false });

function follower(client: Client, query = "") {
  let cursor = "";
  const seen: string[] = [];
  async function catchUp() {
    for (let more = true; more;) {
      const page = await client.get(`/feed?${query}&cursor=${cursor}`);
      seen.push(...page.data.map(({ id }: { id: string }) => id));
      [cursor, more] = [page.nextCursor, page.hasMore];
    }
    return seen;
  }
  return { catchUp };
}

function draft({ id: workspaceId }: TestWorkspace) {
  const event = { provider: "herald", type: "herald.example", category: "other", summary: "Something" } as const;
  return { ...event, workspaceId, connectionId: null, dedupeKey: randomUUID() };
}

async function transaction(end: string, work: (client: Transaction) => Promise<void>) {
  const undo = new Error("Rolled back on purpose");
  await inTransaction(async (client) => {
    await work(client);
    if (end === "ROLLBACK") throw undo;
  }).catch((error) => {
    if (error !== undo) throw error;
  });
}

async function waitingForALock() {
  const { rowCount } = await pool().query(
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
  );
  return rowCount! > 0;
}

test("gives events in the order recorded, whenever they occurred, and a cursor even when there are none", async () => {
  const ws = await herald.workspace();
  const feed = follower(await ws.key("read"), "limit=2");
  expect(await feed.catchUp()).toEqual([]);
  const recent = await raise(ws, 4);
  expect(await feed.catchUp()).toEqual(recent);
  const late = await raise(ws, 1, { occurredAt: new Date("2020-01-01") });
  await raise(await herald.workspace());
  await ws.post("/events/ack", { ids: recent });
  expect(await feed.catchUp()).toEqual([...recent, ...late]);
  expect(await feed.catchUp()).toHaveLength(5);
});

test.each(["COMMIT", "ROLLBACK"])("a later transaction cannot take the cursor past an open one (%s)", async (end) => {
  const ws = await herald.workspace();
  const feed = follower(ws);
  let [first, quick]: [string?, Promise<string[]>?] = [];
  await transaction(end, async (slow) => {
    first = (await raiseEvents([draft(ws)], slow))[0]!.id;
    let finished = false;
    quick = raise(ws).finally(() => (finished = true));
    await expect.poll(async () => finished || (await waitingForALock())).toBe(true);
    await feed.catchUp();
  });
  const second = await quick!;
  expect(await feed.catchUp()).toEqual(end === "COMMIT" ? [first, ...second] : second);
});

test("a transaction that began first and commits last is not missed", async () => {
  const ws = await herald.workspace();
  const feed = follower(ws);
  const ids = await inTransaction(async (client) => {
    await client.query("SELECT pg_current_xact_id()");
    const early = { ...draft(ws), receivedAt: new Date(0), occurredAt: new Date(0) };
    const overtaking = await raise(ws);
    expect(await feed.catchUp()).toEqual(overtaking);
    return [...overtaking, (await raiseEvents([early], client))[0]!.id];
  });
  expect(await feed.catchUp()).toEqual(ids);
});

test("a follower beside eight writers, some of which roll back, sees each stored event once", async () => {
  const ws = await herald.workspace();
  const feed = follower(ws, "limit=7");
  let writing = true;
  const writers = Array.from({ length: 8 }, async (_, writer) => {
    for (let round = 0; round < 10; round++) {
      await transaction((writer + round) % 5 === 0 ? "ROLLBACK" : "COMMIT", async (client) => {
        await raiseEvents([draft(ws), draft(ws)], client);
        await client.query("SELECT pg_sleep($1)", [((writer * 7 + round * 3) % 10) / 500]);
      });
    }
  });
  const done = Promise.all(writers).finally(() => (writing = false));
  while (writing) await feed.catchUp();
  await done;
  const stored = await db().event.findMany({ where: { workspaceId: ws.id }, orderBy: { position: "asc" } });
  expect(stored).toHaveLength(128);
  expect(await feed.catchUp()).toEqual(stored.map(({ id }) => id));
});

test("can start from now, filter, add payloads, and go on after its last event was purged", async () => {
  const ws = await herald.workspace();
  await raise(ws, 1, { category: "renewal" });
  const feed = follower(ws, "start=now&category=renewal");
  expect(await feed.catchUp()).toEqual([]);
  const first = await raise(ws, 1, { category: "renewal" });
  await raise(ws, 3);
  expect(await feed.catchUp()).toEqual(first);
  await db().event.deleteMany({ where: { workspaceId: ws.id } });
  const second = await raise(ws, 1, { category: "renewal", payload: { years: 2 } });
  expect(await feed.catchUp()).toEqual([...first, ...second]);
  expect((await ws.get("/feed")).data[0]).not.toHaveProperty("payload");
  expect((await ws.get("/feed?payload=true")).data[0].payload).toEqual({ years: 2 });
});

test("refuses a cursor that is made up, is another workspace's, or is ahead of a restored database", async () => {
  const [ws, other] = [await herald.workspace(), await herald.workspace()];
  await raise(ws, 3);
  const { nextCursor } = await ws.get("/feed");
  expect((await ws.call("GET", "/feed?cursor=3")).status).toBe(400);
  expect((await other.call("GET", `/feed?cursor=${nextCursor}`)).status).toBe(400);
  await db().eventSequence.update({ where: { workspaceId: ws.id }, data: { last: 1 } });
  const { status, body } = await ws.call("GET", `/feed?cursor=${nextCursor}`);
  expect([status, body.error.message]).toEqual([409, expect.stringContaining("restore")]);
});

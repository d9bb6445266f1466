import { beforeAll, expect, it } from "vitest";
import { db, pool } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { useHerald } from "../../support/herald";

useHerald({ worker: false });
beforeAll(() => pool().query("CREATE TABLE written (n int PRIMARY KEY)"));

const INSERT = "INSERT INTO written VALUES ($1)";
const has = async (n: number) => (await pool().query("SELECT FROM written WHERE n = $1", [n])).rowCount === 1;

it("runs a write before the statements that follow it, and commits it", async () => {
  const { rows } = await inTransaction((tx) => {
    tx.queueWrite(INSERT, [1]);
    return tx.query("SELECT n FROM written WHERE n = 1");
  });
  expect(rows).toEqual([{ n: 1 }]);
  expect(await has(1)).toBe(true);
});

it.each([
  ["nothing", async () => undefined],
  ["a read", (tx) => tx.query("SELECT 1")],
])("fails with the error of a write that %s follows, and keeps nothing", async (_, follow) => {
  const done = inTransaction((tx) => {
    for (const n of [2, 2, 3]) tx.queueWrite(INSERT, [n]);
    return follow(tx);
  });
  await expect(done).rejects.toMatchObject({ code: "23505" });
  expect(await has(2)).toBe(false);
});

it("fails when the connection is lost behind a write", async () => {
  const done = inTransaction(async (tx) => {
    tx.queueWrite(INSERT, [4]);
    tx.queueWrite("SELECT pg_terminate_backend(pg_backend_pid())", []);
    tx.queueWrite(INSERT, [5]);
  });
  await expect(done).rejects.toMatchObject({ code: "57P01" });
  expect(await has(4)).toBe(false);
});

it("keeps or drops Prisma's changes and hand-written SQL together", async () => {
  const change = (n: number, fail: boolean) =>
    inTransaction(async (tx) => {
      await tx.workspace.create({ data: { id: `wsp_${n}`, name: "Together" } });
      const seen = await tx.query(`SELECT FROM "Workspace" WHERE id = $1`, [`wsp_${n}`]);
      expect(seen.rowCount).toBe(1);
      tx.queueWrite(INSERT, [n]);
      if (fail) throw new Error("Refused");
    });
  const results = await Promise.allSettled([change(6, true), change(7, false), change(8, true)]);
  expect(results.map(({ status }) => status)).toEqual(["rejected", "fulfilled", "rejected"]);
  expect([await has(6), await has(7), await has(8)]).toEqual([false, true, false]);
  expect(await db().workspace.findMany({ select: { id: true } })).toEqual([{ id: "wsp_7" }]);
});

it("refuses a statement after the transaction has ended", async () => {
  let late;
  await inTransaction(async (tx) => void (late = tx.query));
  expect(() => late("SELECT 1")).toThrow("The transaction has ended.");
});

import { beforeAll, expect, it } from "vitest";
import { inTransaction, pool, queueWrite } from "@/lib/infra/db/database";
import { useHerald } from "../../support/herald";

useHerald({ worker: false });
beforeAll(() => pool().query("CREATE TABLE written (n int PRIMARY KEY)"));

const INSERT = "INSERT INTO written VALUES ($1)";
const has = async (n: number) => (await pool().query("SELECT FROM written WHERE n = $1", [n])).rowCount === 1;

it("runs a write before the statements that follow it, and commits it", async () => {
  const { rows } = await inTransaction((client) => {
    queueWrite(client, INSERT, [1]);
    return client.query("SELECT n FROM written WHERE n = 1");
  });
  expect(rows).toEqual([{ n: 1 }]);
  expect(await has(1)).toBe(true);
});

it.each([
  ["nothing", async () => undefined],
  ["a read", (client) => client.query("SELECT 1")],
])("fails with the error of a write that %s follows, and keeps nothing", async (_, follow) => {
  const done = inTransaction((client) => {
    for (const n of [2, 2, 3]) queueWrite(client, INSERT, [n]);
    return follow(client);
  });
  await expect(done).rejects.toMatchObject({ code: "23505" });
  expect(await has(2)).toBe(false);
});

it("fails when the connection is lost behind a write", async () => {
  const done = inTransaction(async (client) => {
    queueWrite(client, INSERT, [4]);
    queueWrite(client, "SELECT pg_terminate_backend(pg_backend_pid())", []);
    queueWrite(client, INSERT, [5]);
  });
  await expect(done).rejects.toMatchObject({ code: "57P01" });
  expect(await has(4)).toBe(false);
});

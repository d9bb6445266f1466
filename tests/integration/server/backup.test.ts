import fs, { readFileSync, rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import type pg from "pg";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { readBackup } from "@/lib/server/backup/format";
import { restoreBackup, refuseNewer } from "@/lib/server/backup/restore";
import { writeBackup } from "@/lib/server/backup/write";
import { encrypt, decrypt } from "@/lib/infra/runtime/crypto";
import { knownMigrations, tablesCreatedBy } from "@/lib/server/database/migration-files";
import { listOtherTables } from "@/lib/server/database/tables.sql";
import { migrate } from "@/lib/server/database/migrations";
import { reencrypt } from "@/lib/server/secrets/reencrypt";
import { establishKey, keyCheck, storedKeyCheck } from "@/lib/server/secrets/secret-key";
import { withClient } from "@/lib/infra/db/connection";
import { inClientTransaction } from "@/lib/infra/db/session.sql";
import { blankDatabase } from "../../support/blank-database";
import { temporaryFolder } from "../../support/process";
import { readStructure, readTables } from "../../support/tables";

const AWKWARD = 'tab\t line\n\r quote" back\\slash {brace,} NULL \u2028 bücher 🌍';
const folder = temporaryFolder();
const file = path.join(folder, "herald.backup.gz");
afterAll(() => rmSync(folder, { recursive: true }));

async function addMessages(client: pg.ClientBase, prefix: string, count: number) {
  const ids = Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  await client.query(
    `INSERT INTO "Message" (id, "workspaceId", "connectionId", source, status, body, size, "receivedAt", cause, "eventIds")
     SELECT id, 'w', 'c', 'webhook', 'processed', body, 1, now(), $3, $4 FROM unnest($1::text[], $2::bytea[]) AS given(id, body)`,
    [ids, ids.map((id) => encrypt(Buffer.from(id))), AWKWARD, [AWKWARD, "", "NULL"]],
  );
}

async function filledDatabase(messages: number = 50) {
  const { url, client } = await blankDatabase();
  await migrate(client);
  const key = await establishKey(client);
  await client.query(`INSERT INTO "Workspace" (id, name) VALUES ('w', $1)`, [AWKWARD]);
  await client.query(
    `INSERT INTO "Connection" (id, "workspaceId", provider, name, config, token, "tokenHash") VALUES ('c', 'w', 'dnsimple', '', $1, $2, 'h')`,
    [encrypt(Buffer.from("config")), encrypt(Buffer.from("token"))],
  );
  await client.query(`INSERT INTO "EventSequence" VALUES ('w', 9007199254740993)`);
  await addMessages(client, "m", messages);
  return { url, client, key };
}

async function restore(client: pg.ClientBase, replace: boolean) {
  const backup = await readBackup(file);
  refuseNewer(backup.header);
  return restoreBackup(client, backup, { replace });
}

function editLines(edit: (lines: string[]) => string[]) {
  return (bytes: Buffer) => gzipSync(edit(gunzipSync(bytes).toString().split("\n")).join("\n"));
}

describe("backup and restore", () => {
  test("give back every row, index and constraint, whatever the servers' own formats", async () => {
    const [source, target] = [await filledDatabase(2500), await blankDatabase()];
    await source.client.query(
      `UPDATE "Message" SET cause = repeat(id, 1000000) WHERE id IN ('m1', 'm2', 'm1500', 'm1501')`,
    );
    await source.client.query("SET TimeZone = 'Asia/Kolkata'; SET DateStyle = 'SQL, DMY'; SET bytea_output = 'escape'");
    expect(await writeBackup(source.client, file)).toBe(2504);
    expect(await restore(target.client, false)).toEqual({ rows: 2504, skipped: [] });
    expect(await readTables(target.url)).toEqual(await readTables(source.url));
    expect(await readStructure(target.url)).toEqual(await readStructure(source.url));
  });

  test("see one instant while rows keep arriving", async () => {
    const [source, target] = [await filledDatabase(2500), await blankDatabase()];
    let done = false;
    const writing = withClient(source.url, async (writer) => {
      for (let n = 0; !done; n++) {
        await writer.query(
          `INSERT INTO "DomainRef" VALUES ('c', '${n}'); INSERT INTO "TypeSeen" VALUES ('c', '${n}', now())`,
        );
      }
    });
    await expect.poll(async () => (await source.client.query(`SELECT FROM "TypeSeen"`)).rowCount).toBeGreaterThan(0);
    await writeBackup(source.client, file).finally(() => (done = true));
    await writing;
    await restore(target.client, false);
    const { DomainRef, TypeSeen } = await readTables(target.url);
    expect(TypeSeen!.length).toBe(DomainRef!.length);
    expect(TypeSeen!.length).toBeLessThan((await readTables(source.url)).TypeSeen!.length);
  });

  test.each([false, true])("hold the secret key only if asked to (%s)", async (withKey) => {
    const { client, key } = await filledDatabase();
    await writeBackup(client, file, { withKey });
    expect(gunzipSync(readFileSync(file)).includes(key)).toBe(withKey);
  });

  test("say so when the file cannot be written", async () => {
    const { client } = await filledDatabase();
    const nowhere = path.resolve("package.json", "file.gz");
    await expect(writeBackup(client, nowhere)).rejects.toThrow(/^No backup was written .*file already exists/);
  });

  test("replace what a database holds only if asked to", async () => {
    const { url, client } = await filledDatabase();
    await writeBackup(client, file);
    const saved = await readTables(url);
    await addMessages(client, "later", 3);
    await expect(restore(client, false)).rejects.toThrow(/add --replace/);
    await restore(client, true);
    expect(await readTables(url)).toEqual(saved);
  });

  test("leave out tables that are not Herald's, and never drop them", async () => {
    const { url, client } = await filledDatabase();
    await client.query(
      `CREATE TABLE stray AS SELECT 1 AS n; CREATE SCHEMA shop; CREATE TABLE shop."Event" AS SELECT 2 AS n`,
    );
    const before = await readTables(url);
    await writeBackup(client, file);
    expect(await listOtherTables(client)).toEqual(['shop."Event"', "stray"]);
    await restore(client, true);
    expect(await readTables(url)).toEqual(before);
    expect((await client.query(`SELECT n FROM shop."Event"`)).rows).toEqual([{ n: 2 }]);

    const other = await blankDatabase();
    await other.client.query("CREATE TABLE invoices AS SELECT 3 AS n");
    await restore(other.client, true);
    expect(await readTables(other.url)).toEqual({ ...before, stray: undefined, invoices: ['{"n":3}'] });
  });

  test.each([
    [
      "a view on Herald's table",
      true,
      `CREATE VIEW report AS SELECT id FROM "Event"`,
      /depends on Herald's .*view report/,
    ],
    ["a table with one of Herald's names", false, `CREATE TABLE "Event" AS SELECT 1 AS n`, /rename that table/],
    [
      "another Prisma application",
      false,
      `CREATE TABLE _prisma_migrations AS SELECT '20200101_shop' AS migration_name, now() AS finished_at, null AS rolled_back_at`,
      /^Give Herald its own database/,
    ],
  ])("refuse to replace a database with %s", async (_, isHeralds, statement, message) => {
    const source = await filledDatabase();
    await writeBackup(source.client, file);
    const { url, client } = isHeralds ? source : await blankDatabase();
    await client.query(statement);
    const before = await readTables(url);
    await expect(restore(client, true)).rejects.toThrow(message);
    expect(await readTables(url)).toEqual(before);
  });

  test("load a backup from release 0.1.0 that took in a stray table", async () => {
    const { client } = await filledDatabase();
    const rows = await writeBackup(client, file);
    const stray = ['{"table":"stray","columns":["n"]}', '["1"]', `{"rows":${rows + 1},"sequences":{}}`, ""];
    writeFileSync(file, editLines((lines) => [...lines.slice(0, -2), ...stray])(readFileSync(file)));
    expect(await restore(client, true)).toEqual({ rows, skipped: ["stray"] });
  });

  test("replace a database that a newer release has added to, but keep other people's functions", async () => {
    const { url, client } = await filledDatabase();
    await writeBackup(client, file);
    const saved = await readTables(url);
    await client.query(`
      CREATE TABLE "Later" (id int); COMMENT ON TABLE "Later" IS 'Managed by Herald';
      CREATE FUNCTION later() RETURNS int RETURN 1; COMMENT ON FUNCTION later IS 'Managed by Herald';
      CREATE FUNCTION theirs() RETURNS int RETURN 2`);
    await restore(client, true);
    expect(await readTables(url)).toEqual(saved);
    expect((await client.query("SELECT to_regproc('later') AS later, theirs()")).rows).toEqual([
      { later: null, theirs: 2 },
    ]);
  });

  test("know every table that the migrations create", async () => {
    const { url } = await filledDatabase();
    expect(tablesCreatedBy(knownMigrations()).sort()).toEqual(Object.keys(await readTables(url)).sort());
  });

  test("keep no file that cannot be read back", async () => {
    const { client } = await filledDatabase();
    const target = path.join(folder, "lossy", "herald.backup.gz");
    const createWriteStream = fs.createWriteStream;
    const lossyDisk = vi
      .spyOn(fs, "createWriteStream")
      .mockImplementation((name, options) =>
        createWriteStream(name, options).on("close", () => fs.truncateSync(name, 300)),
      );
    syncBuiltinESMExports();
    onTestFinished(() => (lossyDisk.mockRestore(), syncBuiltinESMExports()));
    await expect(writeBackup(client, target)).rejects.toThrow(/could not be read back/);
    expect(fs.readdirSync(path.dirname(target))).toEqual([]);
  });

  test.each<[string, (bytes: Buffer) => Buffer, RegExp]>([
    ["is empty", () => Buffer.alloc(0), /not a whole Herald backup/],
    ["is not gzipped", () => Buffer.from("name,expiry\n"), /not gzipped/],
    ["is cut short", (bytes) => bytes.subarray(0, -200), /not a whole Herald backup/],
    ["lacks its ending", editLines((lines) => [...lines.slice(0, -2), ""]), /rows are missing/],
    ["lacks a row", editLines((lines) => lines.filter((line) => !line.startsWith('["m7"'))), /rows are missing/],
    [
      "is from a newer release",
      editLines((lines) => lines.map((line) => line.replace('"migrations":[', '$&"9999_later",'))),
      /^Upgrade Herald/,
    ],
  ])("refuse a file that %s, and keep what was there", async (_, damage, message) => {
    const { url, client } = await filledDatabase();
    await writeBackup(client, file);
    await addMessages(client, "later", 3);
    const before = await readTables(url);
    writeFileSync(file, damage(readFileSync(file)));
    await expect(restore(client, true)).rejects.toThrow(message);
    expect(await readTables(url)).toEqual(before);
  });
});

describe("key rotation", () => {
  const NEXT = "the-key-that-takes-over";
  const rotate = (client, key) => inClientTransaction(client, () => reencrypt(client, key, NEXT));

  test("moves every encrypted value to the new key", async () => {
    const { client, key } = await filledDatabase(2500);
    expect(await rotate(client, key)).toBe(2502);
    const messages = await client.query(`SELECT id, body FROM "Message"`);
    expect(messages.rows.map(({ body }) => decrypt(body, NEXT).toString())).toEqual(messages.rows.map(({ id }) => id));
    const [{ config, token }] = (await client.query(`SELECT config, token FROM "Connection"`)).rows;
    expect([config, token].map((value) => decrypt(value, NEXT).toString())).toEqual(["config", "token"]);
    expect(await storedKeyCheck(client)).toBe(keyCheck(NEXT));
  });

  test("changes nothing if one value does not open", async () => {
    const { url, client, key } = await filledDatabase();
    await client.query(`UPDATE "Message" SET body = $1 WHERE id = 'm40'`, [
      encrypt(Buffer.from("x"), "some-other-key"),
    ]);
    const before = await readTables(url);
    await expect(rotate(client, key)).rejects.toThrow(/Message\.body does not open/);
    expect(await readTables(url)).toEqual(before);
  });
});

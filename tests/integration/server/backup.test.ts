import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import type pg from "pg";
import { afterAll, describe, expect, test } from "vitest";
import { readBackup } from "@/lib/server/backup/format";
import { loadBackup, refuseNewer } from "@/lib/server/backup/restore";
import { writeBackup } from "@/lib/server/backup/write";
import { encrypt, decrypt } from "@/lib/infra/runtime/crypto";
import { migrate } from "@/lib/server/database/migrations";
import { reencrypt } from "@/lib/server/secrets/reencrypt";
import { establishKey, keyCheck, storedKeyCheck } from "@/lib/server/secrets/secret-key";
import { withClient } from "@/lib/infra/db/sql";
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
  return loadBackup(client, backup, file, replace);
}

function editLines(edit: (lines: string[]) => string[]) {
  return (bytes: Buffer) => gzipSync(edit(gunzipSync(bytes).toString().split("\n")).join("\n"));
}

describe("backup and restore", () => {
  test("give back every row, index and constraint, whatever the servers' own formats", async () => {
    const [source, target] = [await filledDatabase(2500), await blankDatabase()];
    await source.client.query("SET TimeZone = 'Asia/Kolkata'; SET DateStyle = 'SQL, DMY'; SET bytea_output = 'escape'");
    expect(await writeBackup(source.client, file, false)).toBe(2504);
    expect(await restore(target.client, false)).toBe(2504);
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
    await writeBackup(source.client, file, false).finally(() => (done = true));
    await writing;
    await restore(target.client, false);
    const { DomainRef, TypeSeen } = await readTables(target.url);
    expect(TypeSeen!.length).toBe(DomainRef!.length);
    expect(TypeSeen!.length).toBeLessThan((await readTables(source.url)).TypeSeen!.length);
  });

  test.each([false, true])("hold the secret key only if asked to (%s)", async (withKey) => {
    const { client, key } = await filledDatabase();
    await writeBackup(client, file, withKey);
    expect(gunzipSync(readFileSync(file)).includes(key)).toBe(withKey);
  });

  test("say so when the file cannot be written", async () => {
    const { client } = await filledDatabase();
    const nowhere = path.join(folder, "absent", "file.gz");
    await expect(writeBackup(client, nowhere, false)).rejects.toThrow(/^No backup was written .*no such file/);
    expect(existsSync(nowhere)).toBe(false);
  });

  test("replace what a database holds only if asked to", async () => {
    const { url, client } = await filledDatabase();
    await writeBackup(client, file, false);
    const saved = await readTables(url);
    await addMessages(client, "later", 3);
    await expect(restore(client, false)).rejects.toThrow(/add --replace/);
    await restore(client, true);
    expect(await readTables(url)).toEqual(saved);
  });

  test("never replace another program's tables", async () => {
    await writeBackup((await filledDatabase()).client, file, false);
    const { client } = await blankDatabase();
    await client.query("CREATE TABLE invoices (id int)");
    await expect(restore(client, true)).rejects.toThrow(/tables that are not Herald's/);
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
    await writeBackup(client, file, false);
    await addMessages(client, "later", 3);
    const before = await readTables(url);
    writeFileSync(file, damage(readFileSync(file)));
    await expect(restore(client, true)).rejects.toThrow(message);
    expect(await readTables(url)).toEqual(before);
  });
});

describe("key rotation", () => {
  const NEXT = "the-key-that-takes-over";

  test("moves every sealed value to the new key", async () => {
    const { client, key } = await filledDatabase(2500);
    expect(await reencrypt(client, key, NEXT)).toBe(2502);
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
    await expect(reencrypt(client, key, NEXT)).rejects.toThrow(/Message\.body does not open/);
    expect(await readTables(url)).toEqual(before);
  });
});

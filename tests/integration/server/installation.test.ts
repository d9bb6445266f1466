import { existsSync, rmSync } from "node:fs";
import path from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { enterInstallation, withDatabase } from "@/lib/server/database/installation";
import { readSecret, writeSecret } from "@/lib/server/secrets/files";
import { appliedMigrations } from "@/lib/server/database/ledger.sql";
import { knownMigrations } from "@/lib/server/database/migration-files";
import { migrate } from "@/lib/server/database/migrations";
import { applySettings, settings } from "@/lib/infra/runtime/settings";
import { withClient } from "@/lib/infra/db/connection";
import { blankDatabase } from "../../support/blank-database";
import { temporaryFolder } from "../../support/process";
import { readTables } from "../../support/tables";

const KEY = "the-first-key-of-this-test";
let folder: string;

beforeEach(() => void (folder = temporaryFolder()));
afterEach(() => rmSync(folder, { recursive: true }));

function enter(url: string, key: string) {
  applySettings({ DATABASE_URL: url, SECRET_KEY: key, DATA_DIR: folder });
  return withDatabase(enterInstallation);
}

test("of four processes that start together, one migrates", async () => {
  const { url, client } = await blankDatabase();
  const applied = await Promise.all([1, 2, 3, 4].map(() => withClient(url, migrate)));
  expect(applied.flat()).toEqual(knownMigrations());
  expect(await appliedMigrations(client)).toEqual(knownMigrations());
});

test("a migration that fails leaves nothing behind", async () => {
  const { url, client } = await blankDatabase();
  await client.query(`CREATE TABLE "Event" (id int)`);
  await expect(migrate(client)).rejects.toThrow(/failed and was undone .*"Event" already exists/);
  expect(await readTables(url)).toEqual({ Event: [] });
});

test("a database from a newer release is refused untouched", async () => {
  const { url, client } = await blankDatabase();
  await migrate(client);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', '', '99990101000000_later', now())`,
  );
  const before = await readTables(url);
  await expect(enter(url, KEY)).rejects.toThrow(/^Upgrade Herald: .*99990101000000_later/);
  expect(await readTables(url)).toEqual(before);
});

test.each([
  ["another key", "the-second-key-of-this-test", /the one given is another/],
  ["no key", "", /secret-key does not exist/],
])("starting with %s is refused, and the right key still works", async (_, key, cause) => {
  const { url } = await blankDatabase();
  await enter(url, KEY);
  const before = await readTables(url);
  await expect(enter(url, key)).rejects.toThrow(cause);
  expect(await readTables(url)).toEqual(before);
  expect(readSecret(folder, "secret-key")).toBeUndefined();
  expect(await enter(url, KEY)).toEqual([]);
});

test("a generated key is kept for the next start", async () => {
  const { url } = await blankDatabase();
  await enter(url, "");
  await enter(url, "");
  expect(settings().secretKey).toHaveLength(32);
  expect(settings().secretKey).toBe(readSecret(folder, "secret-key"));
});

test("a rotation that was cut off after its commit is completed by the next start", async () => {
  const { url } = await blankDatabase();
  await enter(url, KEY);
  writeSecret(folder, "secret-key", "the-key-from-before-the-rotation");
  writeSecret(folder, "secret-key.next", KEY);
  await enter(url, "");
  expect(readSecret(folder, "secret-key")).toBe(KEY);
  expect(existsSync(path.join(folder, "secret-key.next"))).toBe(false);
});

test("a database that is not UTF8 is refused", async () => {
  const { url } = await blankDatabase("TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE_PROVIDER libc LOCALE 'C'");
  await expect(enter(url, KEY)).rejects.toThrow(/UTF8 database .* this one is SQL_ASCII/);
});

import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { Prisma, PrismaClient } from "@/lib/generated/prisma/client";
import { readBackup } from "@/lib/server/backup/format";
import { restoreBackup } from "@/lib/server/backup/restore";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { migrate, pendingMigrations } from "@/lib/server/database/migrations";
import { decryptAllValues } from "@/lib/server/secrets/reencrypt";
import { inClientTransaction } from "@/lib/infra/db/session.sql";
import { usePortableText } from "@/lib/server/database/rows.sql";
import { listTables, quote } from "@/lib/server/database/tables.sql";
import { blankDatabase } from "../../support/blank-database";
import { readStructure } from "../../support/tables";

// Each folder under tests/releases holds the demo's database as that release left it: see scripts/store-release.ts.
const FOLDER = "tests/releases";
const releases = existsSync(FOLDER) ? readdirSync(FOLDER) : [];

/** Tables, or `Table.column`s, that a later migration drops or rewrites on purpose. All else must come through unchanged. */
const CHANGED: string[] = [];
/** By release, the rows that a later migration adds to its tables, which the comparison leaves out. */
const ADDED: Record<string, Record<string, string>> = { "0.1.0": { DomainNote: "action <> 'noted'" } };

async function storedTables(file: string) {
  const tables: { table: string; columns: string[]; rows: (string | null)[][] }[] = [];
  for await (const entry of (await readBackup(file)).entries) {
    if (Array.isArray(entry)) tables.at(-1)!.rows.push(entry);
    else if ("table" in entry) tables.push({ ...entry, rows: [] });
  }
  return tables.filter(({ table }) => !CHANGED.includes(table));
}

async function expectSameRows(client: pg.Client, file: string, added: Record<string, string> = {}) {
  for (const { table, columns, rows } of await storedTables(file)) {
    const kept = columns.filter((column) => !CHANGED.includes(`${table}.${column}`));
    const text = `SELECT ${kept.map((column) => `${quote(column)}::text`).join()} FROM ${quote(table)}
      WHERE NOT (${added[table] ?? "false"})`;
    const now = (await client.query({ text, rowMode: "array" })).rows.map((row) => JSON.stringify(row));
    const then = rows.map((row) => JSON.stringify(kept.map((column) => row[columns.indexOf(column)])));
    expect(now.sort(), table).toEqual(then.sort());
  }
}

test.skipIf(releases.length === 0)("no migration has been edited since its release", () => {
  for (const release of releases) {
    const checksums = JSON.parse(readFileSync(path.join(FOLDER, release, "migrations.json"), "utf8"));
    for (const [name, checksum] of Object.entries(checksums)) {
      expect(sha256(readFileSync(`prisma/migrations/${name}/migration.sql`)), `${name} of ${release}`).toBe(checksum);
    }
  }
});

test.each(releases)("the database of release %s opens whole", async (release) => {
  const file = path.join(FOLDER, release, "database.backup.gz");
  const [{ url, client }, fresh] = [await blankDatabase(), await blankDatabase()];
  const backup = await readBackup(file);
  await restoreBackup(client, backup);

  await migrate(fresh.client);
  expect(await pendingMigrations(client)).toEqual([]);
  expect(await readStructure(url)).toEqual(await readStructure(fresh.url));
  expect(await listTables(client)).toEqual(await listTables(fresh.client));

  await inClientTransaction(client, async () => {
    await usePortableText(client);
    await expectSameRows(client, file, ADDED[release]);
    const opened = new Set<string>();
    for await (const { table } of decryptAllValues(client, backup.header.secretKey!)) opened.add(table);
    expect([...opened]).toEqual(expect.arrayContaining(["Connection", "Destination", "Message"]));
  });

  const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) });
  onTestFinished(() => prisma.$disconnect());
  const noted = await prisma.event.findMany({ where: { note: { not: null } }, include: { notes: true } });
  expect(noted).not.toEqual([]);
  for (const { note, notes } of noted) expect(notes.map(({ text }) => text)).toContain(note);
  for (const model of Object.values(Prisma.ModelName)) {
    const rows = await Reflect.get(
      prisma,
      model.replace(/^./, (first) => first.toLowerCase()),
    ).findMany();
    expect(rows.length, model).toBe((await client.query(`SELECT FROM ${quote(model)}`)).rowCount);
  }
});

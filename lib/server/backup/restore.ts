import type pg from "pg";
import { applyMigration, hasTable, knownMigrations, LEDGER, pendingMigrations } from "@/lib/server/database/migrations";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { inClientTransaction } from "@/lib/infra/db/sql";
import {
  listTables,
  quote,
  usePortableText,
  withoutTriggers,
  type Table,
  type TextRow,
} from "@/lib/server/database/tables.sql";
import { damaged, FORMAT, type Backup, type Header } from "./format";

const BATCH_CHARACTERS = 4_000_000;

export function refuseNewer(header: Header): void {
  const known = knownMigrations();
  if (header.heraldBackup > FORMAT || header.migrations.some((name) => !known.includes(name))) {
    throw new OperatorError(`Upgrade Herald to ${header.version} or later: this backup is from a newer release.`);
  }
}

async function makeRoom(client: pg.ClientBase, replace: boolean): Promise<void> {
  const tables = await listTables(client);
  if (tables.length === 0) return;
  if (!(await hasTable(client, "Installation")) || !(await hasTable(client, LEDGER))) {
    throw new OperatorError("Set DATABASE_URL to an empty database: this one holds tables that are not Herald's.");
  }
  if (!replace)
    throw new OperatorError(
      "The database is not empty: add --replace to discard everything in it, or restore into a new one.",
    );
  const { rows } = await client.query<{ name: string }>("SELECT current_schema AS name");
  const schema = quote(rows[0]?.name ?? "public");
  await client.query(`DROP SCHEMA ${schema} CASCADE; CREATE SCHEMA ${schema}`);
}

/** Tables can then be filled in any order, and each key is checked once, as it is put back. */
async function withoutForeignKeys(client: pg.ClientBase, work: () => Promise<void>): Promise<void> {
  const { rows } = await client.query<{ owner: string; name: string; definition: string }>(
    `SELECT conrelid::regclass::text AS owner, conname AS name, pg_get_constraintdef(oid) AS definition FROM pg_constraint
     WHERE contype = 'f' AND connamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema)`,
  );
  for (const { owner, name } of rows) await client.query(`ALTER TABLE ${owner} DROP CONSTRAINT ${quote(name)}`);
  await work();
  for (const { owner, name, definition } of rows) {
    await client.query(`ALTER TABLE ${owner} ADD CONSTRAINT ${quote(name)} ${definition}`);
  }
}

function insertStatement(table: Table | undefined, names: string[]): string | undefined {
  const types = names.map((name) => table?.columns.find((column) => column.name === name)?.type);
  if (!table || types.includes(undefined)) return undefined;
  return `INSERT INTO ${quote(table.name)} (${names.map(quote).join()}) OVERRIDING SYSTEM VALUE
    SELECT ${types.map((type, index) => `(entry->>${index})::${type}`).join()} FROM jsonb_array_elements($1::jsonb) AS entry`;
}

async function fill(client: pg.ClientBase, tables: Table[], { entries }: Backup, file: string): Promise<number> {
  let statement: string | undefined;
  let batch: TextRow[] = [];
  let characters = 0;
  let rows = 0;
  let whole = false;

  async function flush(): Promise<void> {
    if (batch.length === 0) return;
    if (!statement) throw damaged(file, "it has rows that fit no table");
    rows += (await client.query(statement, [JSON.stringify(batch)])).rowCount ?? 0;
    batch = [];
    characters = 0;
  }

  for await (const entry of entries) {
    if (Array.isArray(entry)) {
      batch.push(entry);
      characters += entry.reduce((sum, value) => sum + (value?.length ?? 0), 0);
      if (characters > BATCH_CHARACTERS) await flush();
      continue;
    }
    await flush();
    if ("table" in entry) {
      statement = insertStatement(
        tables.find(({ name }) => name === entry.table),
        entry.columns,
      );
    } else {
      whole = entry.rows === rows;
      for (const [name, value] of Object.entries(entry.sequences))
        await client.query("SELECT setval($1, $2)", [quote(name), value]);
    }
  }
  if (!whole) throw damaged(file, "rows are missing");
  return rows;
}

/**
 * Builds the schema as it was at the backup, loads the rows, and migrates them to this release. It is one transaction,
 * so a failure leaves what was there. Returns the number of rows.
 */
export async function loadBackup(
  client: pg.ClientBase,
  backup: Backup,
  file: string,
  replace: boolean,
): Promise<number> {
  let rows = 0;
  await inClientTransaction(client, async () => {
    await usePortableText(client);
    await makeRoom(client, replace);
    for (const name of backup.header.migrations) await applyMigration(client, name);
    const tables = await listTables(client);
    await withoutForeignKeys(client, () =>
      withoutTriggers(client, tables, async () => {
        // A migration may have put in rows of its own, which the backup holds too.
        for (const { name } of tables) await client.query(`DELETE FROM ${quote(name)}`);
        rows = await fill(client, tables, backup, file);
      }),
    );
    for (const name of await pendingMigrations(client)) await applyMigration(client, name);
    for (const { name } of await listTables(client)) await client.query(`ANALYZE ${quote(name)}`);
  });
  return rows;
}

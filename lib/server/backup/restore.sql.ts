import type pg from "pg";
import { LEDGER } from "../database/ledger.sql";
import type { TextRow } from "../database/rows.sql";
import { listFunctions, quote, type Table } from "../database/tables.sql";

function nameList(tables: Table[]): string {
  return tables.map(({ name }) => quote(name)).join();
}

/** Without CASCADE, so PostgreSQL refuses if someone else's view or foreign key depends on one of them. */
export async function dropTablesAndFunctions(client: pg.ClientBase, tables: Table[]): Promise<void> {
  const functions = await listFunctions(client);
  await client.query(`DROP TABLE ${nameList(tables)}, ${LEDGER}`);
  if (functions.length > 0) await client.query(`DROP FUNCTION ${functions.join()}`);
}

export async function emptyTables(client: pg.ClientBase, tables: Table[]): Promise<void> {
  await client.query(tables.map(({ name }) => `DELETE FROM ${quote(name)};`).join(""));
}

export async function analyzeTables(client: pg.ClientBase, tables: Table[]): Promise<void> {
  await client.query(`ANALYZE ${nameList(tables)}`);
}

/** Tables can then be filled in any order, and each key is checked once, as it is put back. */
export async function withoutForeignKeys(
  client: pg.ClientBase,
  tables: Table[],
  work: () => Promise<void>,
): Promise<void> {
  const { rows } = await client.query<{ owner: string; name: string; definition: string }>(
    `SELECT conrelid::regclass::text AS owner, conname AS name, pg_get_constraintdef(oid) AS definition FROM pg_constraint
     WHERE contype = 'f' AND conrelid = ANY($1::regclass[])`,
    [tables.map(({ name }) => quote(name))],
  );
  for (const { owner, name } of rows) await client.query(`ALTER TABLE ${owner} DROP CONSTRAINT ${quote(name)}`);
  await work();
  for (const { owner, name, definition } of rows)
    await client.query(`ALTER TABLE ${owner} ADD CONSTRAINT ${quote(name)} ${definition}`);
}

/** `names` are the columns of `rows`, in order. One that the table lacks is left out. */
export async function insertRows(client: pg.ClientBase, table: Table, names: string[], rows: TextRow[]): Promise<void> {
  const columns = table.columns.filter(({ name }) => names.includes(name));
  await client.query(
    `INSERT INTO ${quote(table.name)} (${columns.map(({ name }) => quote(name)).join()}) OVERRIDING SYSTEM VALUE
     SELECT ${columns.map(({ name, type }) => `(entry->>${names.indexOf(name)})::${type}`).join()}
     FROM jsonb_array_elements($1::jsonb) AS entry`,
    [JSON.stringify(rows)],
  );
}

export async function setSequence(client: pg.ClientBase, name: string, value: string): Promise<void> {
  await client.query("SELECT setval($1, $2)", [quote(name), value]);
}

import type pg from "pg";
import { LEDGER } from "./migrations";

export interface Column {
  name: string;
  /** As SQL spells it, such as `timestamp(3) with time zone` or `text[]`. */
  type: string;
}

export interface Table {
  name: string;
  /** Those that hold data of their own: a generated column is left out. */
  columns: Column[];
}

export type TextRow = (string | null)[];

const BATCH_ROWS = 1000;
const BATCH_CHARACTERS = 8_000_000;

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Herald's tables, read from the catalogue, so that a new one needs no code here. */
export async function listTables(client: pg.ClientBase): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT relname AS name,
            json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod)) ORDER BY attnum) AS columns
     FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema) AND relkind = 'r' AND relname <> $1
       AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
     GROUP BY relname ORDER BY relname`,
    [LEDGER],
  );
  return rows;
}

/** Makes values read and write the same as text on any server, and lifts its time limits, for this transaction. */
export async function usePortableText(client: pg.ClientBase): Promise<void> {
  await client.query(`SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO, YMD'; SET LOCAL IntervalStyle = 'postgres';
    SET LOCAL bytea_output = 'hex'; SET LOCAL extra_float_digits = 3;
    SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`);
}

/** Reads a query's text columns a batch at a time, so that memory stays flat. Runs inside the caller's transaction. */
export async function* readBatches(client: pg.ClientBase, query: string): AsyncGenerator<TextRow[]> {
  await client.query(`DECLARE batches NO SCROLL CURSOR FOR ${query}`);
  for (let size = 20; ;) {
    const { rows } = await client.query<TextRow>({ text: `FETCH ${size} FROM batches`, rowMode: "array" });
    if (rows.length === 0) break;
    // A row may be a few bytes or a whole upload, so the next batch is sized by this one.
    const characters = rows.flat().reduce((sum, value) => sum + (value?.length ?? 0), 1);
    size = Math.min(BATCH_ROWS, size * 2, Math.ceil((rows.length * BATCH_CHARACTERS) / characters));
    yield rows;
  }
  await client.query("CLOSE batches");
}

/** Changes to stored rows that are not news must not set off triggers. Runs inside the caller's transaction. */
export async function withoutTriggers(
  client: pg.ClientBase,
  tables: Table[],
  work: () => Promise<void>,
): Promise<void> {
  for (const { name } of tables) await client.query(`ALTER TABLE ${quote(name)} DISABLE TRIGGER USER`);
  await work();
  for (const { name } of tables) await client.query(`ALTER TABLE ${quote(name)} ENABLE TRIGGER USER`);
}

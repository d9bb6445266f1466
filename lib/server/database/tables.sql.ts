import type pg from "pg";
import { appliedMigrations, LEDGER } from "./ledger.sql";
import { functionsCreatedBy, tablesCreatedBy } from "./migration-files";

export interface Table {
  name: string;
  /** Without generated columns. A type is as SQL spells it, such as `timestamp(3) with time zone` or `text[]`. */
  columns: { name: string; type: string }[];
}

/** The comment on Herald's tables and functions. By it, an older release recognises those that a newer one has added. */
const MARK = "Managed by Herald";

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The signatures of Herald's functions, as SQL spells them. */
export async function listFunctions(client: pg.ClientBase): Promise<string[]> {
  const { rows } = await client.query<{ signature: string }>(
    `SELECT oid::regprocedure::text AS signature FROM pg_proc
     WHERE pronamespace = to_regnamespace('public') AND (proname = ANY($1) OR obj_description(oid, 'pg_proc') = $2)`,
    [functionsCreatedBy(await appliedMigrations(client)), MARK],
  );
  return rows.map(({ signature }) => signature);
}

export async function markObjectsOf(client: pg.ClientBase, migration: string): Promise<void> {
  const tables = tablesCreatedBy([migration]).map((name) => `TABLE ${quote(name)}`);
  const functions = (await listFunctions(client)).map((signature) => `FUNCTION ${signature}`);
  await client.query([...tables, ...functions].map((object) => `COMMENT ON ${object} IS '${MARK}';`).join(""));
}

/** Herald's tables: those that its migrations created. Backup, restore and key rotation touch no others. */
export async function listTables(client: pg.ClientBase): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT relname AS name,
            json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod)) ORDER BY attnum) AS columns
     FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     WHERE relnamespace = to_regnamespace('public') AND relkind = 'r'
       AND (relname = ANY($1) OR obj_description(c.oid, 'pg_class') = $2)
     GROUP BY relname ORDER BY relname`,
    [tablesCreatedBy(await appliedMigrations(client)), MARK],
  );
  return rows;
}

/** The tables that are not Herald's, in any schema. Those of PostgreSQL and its extensions are left out. */
export async function listOtherTables(client: pg.ClientBase): Promise<string[]> {
  const own = [LEDGER, ...(await listTables(client)).map(({ name }) => name)];
  const { rows } = await client.query<{ name: string }>(
    `SELECT c.oid::regclass::text AS name FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE relkind IN ('r', 'p') AND nspname !~ '^(pg_|information_schema$)' AND NOT (nspname = 'public' AND relname = ANY($1))
       AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
     ORDER BY 1`,
    [own],
  );
  return rows.map(({ name }) => name);
}

/** The sequences that belong to these tables' columns, each with its last value, or null if it was never used. */
export async function readSequences(client: pg.ClientBase, tables: Table[]): Promise<[string, string | null][]> {
  const { rows } = await client.query<[string, string | null]>({
    text: `SELECT relname, pg_sequence_last_value(s.oid)::text FROM pg_class s
           JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = s.oid AND deptype IN ('a', 'i')
           WHERE relkind = 'S' AND refobjid = ANY($1::regclass[])`,
    values: [tables.map(({ name }) => quote(name))],
    rowMode: "array",
  });
  return rows;
}

/** Loading or re-encrypting stored rows must not set off triggers. Runs inside the caller's transaction. */
export async function withoutTriggers(
  client: pg.ClientBase,
  tables: Table[],
  work: () => Promise<void>,
): Promise<void> {
  for (const { name } of tables) await client.query(`ALTER TABLE ${quote(name)} DISABLE TRIGGER USER`);
  await work();
  for (const { name } of tables) await client.query(`ALTER TABLE ${quote(name)} ENABLE TRIGGER USER`);
}

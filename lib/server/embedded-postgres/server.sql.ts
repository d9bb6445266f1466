import type pg from "pg";

/** Whether the server has this file in its data directory. */
export async function serverHasFile(client: pg.ClientBase, name: string): Promise<boolean> {
  const { rows } = await client.query<{ found: boolean }>("SELECT (pg_stat_file($1, true)).size IS NOT NULL AS found", [
    name,
  ]);
  return rows[0]?.found ?? false;
}

export async function createDatabaseIfMissing(client: pg.ClientBase, name: string): Promise<void> {
  const found = await client.query("SELECT FROM pg_database WHERE datname = $1", [name]);
  if (found.rowCount === 0) await client.query(`CREATE DATABASE ${client.escapeIdentifier(name)}`);
}

export function setPasswordStatement(role: string, password: string): string {
  return `ALTER ROLE ${role} PASSWORD '${password.replaceAll("'", "''")}'\n`;
}

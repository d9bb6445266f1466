// Prisma's own ledger of migrations, so that `prisma migrate` agrees with what Herald has applied.
import { randomUUID } from "node:crypto";
import type pg from "pg";

export const LEDGER = "_prisma_migrations";

export async function hasTable(client: pg.ClientBase, name: string): Promise<boolean> {
  const found = await client.query("SELECT FROM pg_tables WHERE schemaname = 'public' AND tablename = $1", [name]);
  return found.rowCount === 1;
}

export async function appliedMigrations(client: pg.ClientBase): Promise<string[]> {
  if (!(await hasTable(client, LEDGER))) return [];
  const { rows } = await client.query<{ name: string }>(
    `SELECT migration_name AS name FROM ${LEDGER} WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`,
  );
  return rows.map((row) => row.name).sort();
}

export async function recordMigration(client: pg.ClientBase, name: string, checksum: string): Promise<void> {
  await client.query(`CREATE TABLE IF NOT EXISTS ${LEDGER} (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`);
  await client.query(
    `INSERT INTO ${LEDGER} (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}

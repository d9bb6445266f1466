import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type pg from "pg";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { reason } from "@/lib/infra/runtime/errors";
import { packageRoot } from "@/lib/infra/runtime/paths";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { inClientTransaction, LOCKS } from "@/lib/infra/db/sql";

// Prisma's own ledger, so that `prisma migrate` agrees with what is applied here. Applying the files directly needs no
// schema engine, which is a separate download, and lets a migration share a transaction with its record.
export const LEDGER = "_prisma_migrations";
const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS ${LEDGER} (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

function migrationsFolder(): string {
  return path.join(packageRoot(), "prisma", "migrations");
}

/** The migrations that this release ships, oldest first. */
export function knownMigrations(): string[] {
  return readdirSync(migrationsFolder(), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
}

export async function hasTable(client: pg.ClientBase, name: string): Promise<boolean> {
  const found = await client.query("SELECT FROM pg_tables WHERE schemaname = current_schema AND tablename = $1", [
    name,
  ]);
  return found.rowCount === 1;
}

export async function appliedMigrations(client: pg.ClientBase): Promise<string[]> {
  if (!(await hasTable(client, LEDGER))) return [];
  const { rows } = await client.query<{ name: string }>(
    `SELECT migration_name AS name FROM ${LEDGER} WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL`,
  );
  return rows.map((row) => row.name).sort();
}

/** What the database lacks. One that a newer Herald has migrated is refused. */
export async function pendingMigrations(client: pg.ClientBase): Promise<string[]> {
  const known = knownMigrations();
  const applied = await appliedMigrations(client);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new OperatorError(
      `Upgrade Herald: this database belongs to a newer release (it has migration ${unknown}) and was left untouched.`,
    );
  }
  return known.filter((name) => !applied.includes(name));
}

/** Runs inside the caller's transaction. */
export async function applyMigration(client: pg.ClientBase, name: string): Promise<void> {
  const script = readFileSync(path.join(migrationsFolder(), name, "migration.sql"), "utf8");
  try {
    await client.query(CREATE_LEDGER);
    await client.query(script);
  } catch (error) {
    throw new OperatorError(
      `Migration ${name} failed and was undone (${reason(error)}): check that the database is Herald's alone and that its user owns it.`,
    );
  }
  await client.query(
    `INSERT INTO ${LEDGER} (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), sha256(script), name],
  );
}

/** Applies what is pending and returns its names. Of several processes that start together, one does the work. */
export async function migrate(client: pg.ClientBase): Promise<string[]> {
  if ((await pendingMigrations(client)).length === 0) return [];
  await client.query("SELECT pg_advisory_lock($1)", [LOCKS.schema]);
  try {
    const pending = await pendingMigrations(client);
    for (const name of pending) await inClientTransaction(client, () => applyMigration(client, name));
    return pending;
  } finally {
    await client.query("SELECT pg_advisory_unlock($1)", [LOCKS.schema]);
  }
}

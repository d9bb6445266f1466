// Herald applies the migration files itself. That needs no schema engine, which is a separate download, and lets a
// migration share a transaction with its record in the ledger.
import type pg from "pg";
import { LOCKS, withLock } from "@/lib/infra/db/locks.sql";
import { inClientTransaction, liftTimeLimits } from "@/lib/infra/db/session.sql";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { readMissingGrants } from "./checks.sql";
import { appliedMigrations, recordMigration } from "./ledger.sql";
import { knownMigrations, readMigration } from "./migration-files";
import { markObjectsOf } from "./tables.sql";

/** What to do about a failed migration, by SQLSTATE. */
const ADVICE: Record<string, string> = {
  "42P07": "rename that table or give Herald its own database",
  "42501": "check that the user in DATABASE_URL owns the database and Herald's tables",
  "0A000": "install PostgreSQL's contrib package, which has the pg_trgm extension",
  "53100": "free some disk space and start Herald again",
};

/** Another Prisma application keeps its ledger in a table of the same name. */
export function refuseForeignLedger(applied: string[]): void {
  // Every ledger of Herald's begins with the same migration.
  if (applied.length === 0 || applied[0] === knownMigrations()[0]) return;
  throw new OperatorError(
    `Give Herald its own database: this one has another application's Prisma migration (${applied[0]}), and was left untouched.`,
  );
}

/** The migrations that the database lacks. A database that a newer Herald has migrated is refused. */
export async function pendingMigrations(client: pg.ClientBase): Promise<string[]> {
  const known = knownMigrations();
  const applied = await appliedMigrations(client);
  refuseForeignLedger(applied);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new OperatorError(
      `Upgrade Herald: this database belongs to a newer release (it has migration ${unknown}) and was left untouched.`,
    );
  }
  return known.filter((name) => !applied.includes(name));
}

export async function checkCanMigrate(client: pg.ClientBase, migrations: string[]): Promise<void> {
  const grants = await readMissingGrants(client, migrations[0] === knownMigrations()[0]);
  if (grants.length === 0) return;
  throw new OperatorError(
    `Herald's database user may not create its tables. As an administrator, run this in Herald's database: ${grants.join(" ")}`,
  );
}

/** Runs inside the caller's transaction. */
export async function applyMigration(client: pg.ClientBase, name: string): Promise<void> {
  const script = readMigration(name);
  try {
    await liftTimeLimits(client);
    await client.query(script);
  } catch (error) {
    const advice = ADVICE[errorCode(error) ?? ""] ?? "PostgreSQL's log has the details";
    throw new OperatorError(`Migration ${name} failed and was undone (${reason(error)}): ${advice}.`);
  }
  await recordMigration(client, name, sha256(script));
  await markObjectsOf(client, name);
}

/** Applies what is pending and returns its names. Of several processes that start together, one does the work. */
export async function migrate(client: pg.ClientBase): Promise<string[]> {
  if ((await pendingMigrations(client)).length === 0) return [];
  return withLock(client, LOCKS.schema, "exclusive", async () => {
    const pending = await pendingMigrations(client);
    if (pending.length > 0) await checkCanMigrate(client, pending);
    for (const name of pending) await inClientTransaction(client, () => applyMigration(client, name));
    return pending;
  });
}

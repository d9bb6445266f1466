import { createWriteStream, renameSync, rmSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { reason } from "@/lib/infra/runtime/errors";
import { appliedMigrations } from "@/lib/server/database/migrations";
import { matchingKey, storedKeyCheck } from "@/lib/server/secrets/secret-key";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { inClientTransaction, LOCKS } from "@/lib/infra/db/sql";
import { listTables, quote, readBatches, usePortableText } from "@/lib/server/database/tables.sql";
import { FORMAT, type Entry, type Header } from "./format";

function line(value: Header | Entry): string {
  return `${JSON.stringify(value)}\n`;
}

/** Writes every table as of one instant, without holding up writers. Returns the number of rows. */
export async function writeBackup(client: pg.ClientBase, file: string, withKey: boolean): Promise<number> {
  let rows = 0;

  async function* lines(): AsyncGenerator<string> {
    const keyCheck = await storedKeyCheck(client);
    if (!keyCheck)
      throw new OperatorError(
        "Set DATA_DIR or DATABASE_URL as for `herald start`: Herald has never run on this database.",
      );
    yield line({
      heraldBackup: FORMAT,
      version: process.env.HERALD_VERSION ?? "unknown",
      createdAt: new Date().toISOString(),
      migrations: await appliedMigrations(client),
      keyCheck,
      secretKey: withKey ? matchingKey(keyCheck) : undefined,
    });
    for (const table of await listTables(client)) {
      const columns = table.columns.map((column) => column.name);
      yield line({ table: table.name, columns });
      const query = `SELECT ${columns.map((name) => `${quote(name)}::text`).join()} FROM ONLY ${quote(table.name)}`;
      for await (const batch of readBatches(client, query)) {
        rows += batch.length;
        yield batch.map(line).join("");
      }
    }
    const sequences = await client.query<[string, string]>({
      text: "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema AND last_value IS NOT NULL",
      rowMode: "array",
    });
    yield line({ rows, sequences: Object.fromEntries(sequences.rows) });
  }

  const draft = `${file}.${process.pid}.partial`;
  // No migration may change a table between the snapshot and its reading.
  await client.query("SELECT pg_advisory_lock_shared($1)", [LOCKS.schema]);
  try {
    await inClientTransaction(client, async () => {
      await client.query("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
      await usePortableText(client);
      await pipeline(lines, createGzip({ level: 3 }), createWriteStream(draft, { mode: 0o600, flush: true }));
    });
    renameSync(draft, file);
    return rows;
  } catch (error) {
    rmSync(draft, { force: true });
    throw error instanceof OperatorError
      ? error
      : new OperatorError(
          `No backup was written to ${file} (${reason(error).replace(/, \w+ '.*/, "")}): mend that and run this again.`,
        );
  } finally {
    await client.query("SELECT pg_advisory_unlock_shared($1)", [LOCKS.schema]).catch(() => undefined);
  }
}

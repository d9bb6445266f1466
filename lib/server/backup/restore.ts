import pg from "pg";
import { inClientTransaction } from "@/lib/infra/db/session.sql";
import { errorCode } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { appliedMigrations } from "../database/ledger.sql";
import { knownMigrations } from "../database/migration-files";
import { applyMigration, checkCanMigrate, pendingMigrations, refuseForeignLedger } from "../database/migrations";
import { usePortableText, type TextRow } from "../database/rows.sql";
import { listTables, readSequences, withoutTriggers, type Table } from "../database/tables.sql";
import { reencrypt } from "../secrets/reencrypt";
import { FORMAT, type Backup, type Header } from "./format";
import {
  analyzeTables,
  dropTablesAndFunctions,
  emptyTables,
  insertRows,
  setSequence,
  withoutForeignKeys,
} from "./restore.sql";

const BATCH_CHARACTERS = 4_000_000;
const HAS_DEPENDENTS = "2BP01";

interface Options {
  /** Discards Herald's data in the database, if there is any. */
  replace?: boolean;
  /** For a backup from before a key rotation. */
  changeKey?: { from: string; to: string };
}

export interface Restored {
  rows: number;
  /** Tables and columns in the file that Herald's migrations do not create. */
  skipped: string[];
}

export function refuseNewer(header: Header): void {
  const known = knownMigrations();
  if (header.heraldBackup > FORMAT || header.migrations.some((name) => !known.includes(name))) {
    throw new OperatorError(`Upgrade Herald to ${header.version} or later: this backup is from a newer release.`);
  }
}

async function dropHeraldTables(client: pg.ClientBase, replace: boolean): Promise<void> {
  refuseForeignLedger(await appliedMigrations(client));
  const tables = await listTables(client);
  if (tables.length === 0) return;
  if (!replace) {
    throw new OperatorError(
      "The database is not empty: add --replace to discard Herald's data in it, or restore into a new one.",
    );
  }
  await dropTablesAndFunctions(client, tables).catch((error: unknown) => {
    if (errorCode(error) !== HAS_DEPENDENTS || !(error instanceof pg.DatabaseError)) throw error;
    throw new OperatorError(
      `Remove what depends on Herald's tables, or restore into a new database (${error.detail?.replaceAll("\n", "; ")}). Nothing was changed.`,
    );
  });
}

async function loadRows(client: pg.ClientBase, tables: Table[], { entries }: Backup): Promise<Restored> {
  const restored: Restored = { rows: 0, skipped: [] };
  let table: Table | undefined;
  let columns: string[] = [];
  let batch: TextRow[] = [];
  let characters = 0;

  async function flush(): Promise<void> {
    if (table && batch.length > 0) {
      await insertRows(client, table, columns, batch);
      restored.rows += batch.length;
    }
    batch = [];
    characters = 0;
  }

  for await (const entry of entries) {
    if (Array.isArray(entry)) {
      batch.push(entry);
      characters += entry.reduce((sum, value) => sum + (value?.length ?? 0) + 1, 0);
      if (characters > BATCH_CHARACTERS) await flush();
      continue;
    }
    await flush();
    if ("table" in entry) {
      table = tables.find(({ name }) => name === entry.table);
      columns = entry.columns;
      const extra = columns.filter((column) => !table?.columns.some(({ name }) => name === column));
      restored.skipped.push(...(table ? extra.map((column) => `${entry.table}.${column}`) : [entry.table]));
    } else {
      for (const [name] of await readSequences(client, tables)) {
        const value = entry.sequences[name];
        if (value) await setSequence(client, name, value);
      }
    }
  }
  return restored;
}

/**
 * Builds the schema as it was at the backup, loads the rows, and only then runs the later migrations, since those may
 * compute new rows from the old. It is one transaction, so a failure leaves what was there.
 */
export function restoreBackup(client: pg.ClientBase, backup: Backup, options: Options = {}): Promise<Restored> {
  return inClientTransaction(client, async () => {
    await usePortableText(client);
    await checkCanMigrate(client, backup.header.migrations);
    await dropHeraldTables(client, options.replace ?? false);
    for (const name of backup.header.migrations) await applyMigration(client, name);
    const tables = await listTables(client);
    let restored: Restored = { rows: 0, skipped: [] };
    await withoutForeignKeys(client, tables, () =>
      withoutTriggers(client, tables, async () => {
        // A migration may have put in rows of its own, which the backup holds too.
        await emptyTables(client, tables);
        restored = await loadRows(client, tables, backup);
      }),
    );
    await analyzeTables(client, tables);
    if (options.changeKey) await reencrypt(client, options.changeKey.from, options.changeKey.to);
    const later = await pendingMigrations(client);
    for (const name of later) await applyMigration(client, name);
    if (later.length > 0) await analyzeTables(client, await listTables(client));
    return restored;
  });
}

import { createWriteStream, existsSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { LOCKS, withLock } from "@/lib/infra/db/locks.sql";
import { inClientTransaction } from "@/lib/infra/db/session.sql";
import { reason } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { appliedMigrations } from "../database/ledger.sql";
import { readBatches, usePortableText, useSnapshot } from "../database/rows.sql";
import { listTables, readSequences } from "../database/tables.sql";
import { draftPath, giveToFolderOwner, makePrivateFolder, syncFolder } from "../files";
import { matchingKey, storedKeyCheck } from "../secrets/secret-key";
import { FORMAT, verifyBackup, type Entry, type Header } from "./format";

export class BackupError extends OperatorError {
  /** `problem` names no path, so it can be shown to people who do not run the server. */
  constructor(
    file: string,
    readonly problem: string,
  ) {
    super(`No backup was written to ${file} (${problem}): fix that and try again.`);
  }
}

interface Options {
  withKey?: boolean;
  signal?: AbortSignal;
}

function line(value: Header | Entry): string {
  return `${JSON.stringify(value)}\n`;
}

async function* backupLines(client: pg.ClientBase, header: Header): AsyncGenerator<string> {
  yield line(header);
  const tables = await listTables(client);
  let rows = 0;
  for (const table of tables) {
    const columns = table.columns.map((column) => column.name);
    yield line({ table: table.name, columns });
    for await (const batch of readBatches(client, table.name, columns)) {
      rows += batch.length;
      if (batch.length > 0) yield batch.map(line).join("");
    }
  }
  const used = (await readSequences(client, tables)).filter((pair): pair is [string, string] => pair[1] !== null);
  yield line({ rows, sequences: Object.fromEntries(used) });
}

/**
 * Writes Herald's tables as of one instant, without holding up writers. The file gets its name only after it has been
 * read back in full. Returns the number of rows.
 */
export async function writeBackup(
  client: pg.ClientBase,
  file: string,
  { withKey, signal }: Options = {},
): Promise<number> {
  const keyCheck = await storedKeyCheck(client);
  if (!keyCheck) {
    throw new OperatorError(
      "Set DATA_DIR or DATABASE_URL as for `herald start`: Herald has never run on this database.",
    );
  }
  const draft = draftPath(file);

  async function writeDraft(): Promise<void> {
    await useSnapshot(client);
    await usePortableText(client);
    // Read again inside the snapshot, in case the key was rotated in between.
    const check = (await storedKeyCheck(client)) ?? "";
    const header: Header = {
      heraldBackup: FORMAT,
      version: process.env.HERALD_VERSION ?? "unknown",
      createdAt: new Date().toISOString(),
      migrations: await appliedMigrations(client),
      keyCheck: check,
      secretKey: withKey ? matchingKey(check) : undefined,
    };
    const output = createWriteStream(draft, { mode: 0o600, flush: true });
    await pipeline(backupLines(client, header), createGzip({ level: 3 }), output, { signal });
  }

  try {
    makePrivateFolder(path.dirname(file));
    // No migration may change a table between the snapshot and its reading.
    await withLock(client, LOCKS.schema, "shared", () => inClientTransaction(client, writeDraft));
    const rows = await verifyBackup(draft, signal).catch(() => {
      throw new BackupError(file, "the file could not be read back");
    });
    giveToFolderOwner(draft);
    renameSync(draft, file);
    syncFolder(path.dirname(file));
    return rows;
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    // A system error ends with the call and its path, as in "…, open '/var/backups/x'".
    throw error instanceof OperatorError ? error : new BackupError(file, reason(error).replace(/, \w+( '.*)?$/, ""));
  }
}

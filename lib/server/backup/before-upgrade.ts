import path from "node:path";
import type pg from "pg";
import { log } from "@/lib/infra/runtime/log";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { appliedMigrations } from "../database/ledger.sql";
import { BACKUP_SUFFIX, backupFolder } from "./folder";
import { BackupError, writeBackup } from "./write";

/** Writes a backup that the previous release can restore. If that fails, the upgrade must not go on. */
export async function backUpBeforeUpgrade(client: pg.ClientBase): Promise<void> {
  // Named by the schema and not by the time, so that an upgrade that keeps failing does not fill the disk with copies.
  const schema = (await appliedMigrations(client)).at(-1);
  const file = path.join(backupFolder(), `before-upgrade-from-${schema}${BACKUP_SUFFIX}`);
  log.info({ file }, "Backing up the database before migrating it");
  try {
    await writeBackup(client, file);
  } catch (error) {
    if (!(error instanceof BackupError)) throw error;
    throw new OperatorError(
      `The database was not upgraded, because its backup to ${file} failed (${error.problem}): fix that, set BACKUP_DIR to another folder, or set BACKUP_BEFORE_UPGRADE=false.`,
    );
  }
}

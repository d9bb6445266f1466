import { readdirSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { dataDir, resolvePath } from "@/lib/infra/runtime/paths";
import { settings } from "@/lib/infra/runtime/settings";
import { DAY } from "@/lib/shared/text/dates";

export const BACKUP_SUFFIX = ".backup.gz";
const NIGHTLY_FILE = /^nightly-\d{8}T\d{6}Z\.backup\.gz$/;
const DRAFT_FILE = /\.backup\.gz\.\w+\.partial$/;

/** Where Herald puts the backups that it makes by itself. */
export function backupFolder(): string {
  const { folder } = settings().backup;
  return folder ? resolvePath(folder) : path.join(dataDir(), "backups");
}

/** Such as `nightly-20270301T030000Z.backup.gz`, so that names sort by time. */
export function backupName(prefix: "herald" | "nightly", at: Date): string {
  return `${prefix}-${at.toISOString().replace(/[-:]|\.\d+/g, "")}${BACKUP_SUFFIX}`;
}

/** Deletes all nightly backups but the newest `keep`. No other file is touched. */
export function pruneNightlyBackups(folder: string, keep: number): void {
  const names = readdirSync(folder).filter((name) => NIGHTLY_FILE.test(name));
  for (const name of names.sort().slice(0, -keep)) rmSync(path.join(folder, name));
}

/** A killed process leaves its unfinished file behind. */
export function removeAbandonedDrafts(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => DRAFT_FILE.test(entry))) {
    const file = path.join(folder, name);
    if (statSync(file).mtimeMs < Date.now() - DAY) rmSync(file);
  }
}

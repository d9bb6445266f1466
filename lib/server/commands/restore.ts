import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { reason } from "@/lib/infra/runtime/errors";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import type { Invocation } from ".";
import { BACKUP_SUFFIX } from "../backup/folder";
import { readBackup } from "../backup/format";
import { refuseNewer, restoreBackup } from "../backup/restore";
import { lockOutOtherProcesses, withDatabase } from "../database/installation";
import { adoptKey, configuredKey, findOldKey, keyCheck, matchingKey, stageKey } from "../secrets/secret-key";

/** A folder stands for the one backup in it, so that `herald backup X` can be followed by `herald restore X`. */
function fileFor(source: string): string {
  if (!existsSync(source) || !statSync(source).isDirectory()) return source;
  const [only, ...more] = readdirSync(source).filter((name) => name.endsWith(BACKUP_SUFFIX));
  if (only && more.length === 0) return path.join(source, only);
  throw new OperatorError(`Give the path of a backup file: the folder ${source} has ${only ? "several" : "none"}.`);
}

/** A backup from before a rotation moves to the current key, since the old key may have been replaced for leaking. */
function keyChangeFor(check: string): { from: string; to: string } | undefined {
  const [from, to] = [findOldKey(check), configuredKey()];
  return from && to && keyCheck(to) !== check ? { from, to } : undefined;
}

export async function run({ operands: [source = ""], options }: Invocation): Promise<void> {
  const backup = await readBackup(fileFor(source));
  const { header } = backup;
  refuseNewer(header);
  const changeKey = keyChangeFor(header.keyCheck);
  const includedKey = changeKey || settings().secretKey ? undefined : header.secretKey;
  if (!changeKey && !includedKey) matchingKey(header.keyCheck);

  const { rows, skipped } = await withDatabase(
    async ({ client }) => {
      await lockOutOtherProcesses(client, "restore");
      if (includedKey) stageKey(includedKey);
      const replace = options.replace === true;
      const restored = await restoreBackup(client, backup, { replace, changeKey }).catch((error: unknown) => {
        throw error instanceof OperatorError
          ? error
          : new OperatorError(`The restore failed and nothing was changed: PostgreSQL said "${reason(error)}".`);
      });
      if (includedKey) adoptKey(includedKey);
      return restored;
    },
    { create: true },
  );
  console.log(`Restored ${rows.toLocaleString("en")} rows, as they were at ${header.createdAt}.`);
  if (changeKey) console.log("The backup was made with an earlier secret key. Its data is now under the current key.");
  if (skipped.length > 0) console.log(`Left out what Herald did not create: ${skipped.join(", ")}`);
}

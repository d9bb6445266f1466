import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import { plural } from "@/lib/shared/text/strings";
import type { Invocation } from ".";
import { backupName } from "../backup/folder";
import { noteManualBackup } from "../backup/history";
import { writeBackup } from "../backup/write";
import { withDatabase } from "../database/installation";
import { listOtherTables } from "../database/tables.sql";
import { keyFile } from "../secrets/secret-key";

function fileFor(target: string): string {
  const resolved = path.resolve(target);
  const existing = existsSync(resolved) ? statSync(resolved) : undefined;
  const name = backupName("herald", new Date());
  if (existing ? existing.isDirectory() : target.endsWith("/")) return path.join(resolved, name);
  if (!existing) return resolved;
  // A nightly command that meant a folder has made a file of that name, and must go on working.
  if (path.extname(resolved) === "") return `${resolved}-${name}`;
  throw new OperatorError(`Choose another name, or a folder: ${target} is a file that exists already.`);
}

export async function run({ operands: [target = "."], options }: Invocation): Promise<void> {
  const file = fileFor(target);
  const withKey = options["with-key"] === true;
  const { rows, others } = await withDatabase(async ({ client }) => ({
    others: await listOtherTables(client),
    rows: await writeBackup(client, file, { withKey }),
  }));
  noteManualBackup(file);
  console.log(`Wrote ${rows.toLocaleString("en")} rows to ${file}`);
  if (others.length > 0)
    console.log(`Left out ${plural(others.length, "table")} that Herald did not create: ${others.join(", ")}`);
  console.log(
    withKey
      ? "It holds the secret key, so anyone who has the file can read every stored credential."
      : `To restore it you need the secret key, which is not in the file: keep a copy of ${settings().secretKey ? "SECRET_KEY" : keyFile()}`,
  );
}

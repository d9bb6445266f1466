import { statSync } from "node:fs";
import path from "node:path";
import { writeBackup } from "../backup/write";
import { withDatabase } from "@/lib/server/database/installation";
import { keyFile } from "@/lib/server/secrets/secret-key";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import type { Invocation } from ".";

export async function run({ operands: [target = "."], options }: Invocation): Promise<void> {
  const existing = statSync(target, { throwIfNoEntry: false });
  if (existing && !existing.isDirectory())
    throw new OperatorError(`Choose another name, or a folder: ${target} exists already.`);
  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
  const file = path.resolve(target, existing ? `herald-${stamp}.backup.gz` : "");
  const withKey = options["with-key"] === true;

  const rows = await withDatabase(({ client }) => writeBackup(client, file, withKey));
  console.log(`Wrote ${rows.toLocaleString("en")} rows to ${file}`);
  console.log(
    withKey
      ? "It holds the secret key, so whoever has the file can read every stored credential."
      : `Restoring it needs the secret key, which it does not hold: keep a copy of ${settings().secretKey ? "SECRET_KEY" : keyFile()}`,
  );
}

import { readBackup } from "../backup/format";
import { loadBackup, refuseNewer } from "@/lib/server/backup/restore";
import { reason } from "@/lib/infra/runtime/errors";
import { claimAlone, withDatabase } from "@/lib/server/database/installation";
import { writeSecret } from "@/lib/server/secrets/files";
import { dataDir } from "@/lib/infra/runtime/paths";
import { adoptKey, matchingKey } from "@/lib/server/secrets/secret-key";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import type { Invocation } from ".";

export async function run({ operands: [file = ""], options }: Invocation): Promise<void> {
  const backup = await readBackup(file);
  const { header } = backup;
  refuseNewer(header);
  const carriedKey = settings().secretKey ? undefined : header.secretKey;
  if (!carriedKey) matchingKey(header.keyCheck);

  const rows = await withDatabase(
    async ({ client }) => {
      await claimAlone(client, "restore");
      if (carriedKey) writeSecret(dataDir(), "secret-key.next", carriedKey);
      const loaded = await loadBackup(client, backup, file, options.replace === true).catch((error: unknown) => {
        throw error instanceof OperatorError
          ? error
          : new OperatorError(`The restore failed and nothing was changed: PostgreSQL said "${reason(error)}".`);
      });
      if (carriedKey) adoptKey(carriedKey);
      return loaded;
    },
    { create: true },
  );
  console.log(`Restored ${rows.toLocaleString("en")} rows, as they were at ${header.createdAt}.`);
}

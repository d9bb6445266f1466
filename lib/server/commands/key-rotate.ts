import { randomToken } from "@/lib/infra/runtime/crypto";
import { claimAlone, withDatabase } from "@/lib/server/database/installation";
import { writeSecret } from "@/lib/server/secrets/files";
import { pendingMigrations } from "@/lib/server/database/migrations";
import { dataDir } from "@/lib/infra/runtime/paths";
import { reencrypt } from "@/lib/server/secrets/reencrypt";
import { adoptKey, keyFile, matchingKey, storedKeyCheck } from "@/lib/server/secrets/secret-key";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";

export async function run(): Promise<void> {
  const { secretKey: given, newSecretKey } = settings();
  if (given && !newSecretKey) throw new OperatorError("Set NEW_SECRET_KEY to the key that is to replace SECRET_KEY.");
  const next = newSecretKey ?? randomToken();

  const count = await withDatabase(async ({ client }) => {
    await claimAlone(client, "rotate the key");
    await pendingMigrations(client);
    const check = await storedKeyCheck(client);
    if (!check) throw new OperatorError("Run `herald start` first: this database has no key yet.");
    const current = matchingKey(check);
    if (current === next) throw new OperatorError("Set NEW_SECRET_KEY to a key other than the one in use.");
    // The new key reaches the disk before anything depends on it.
    if (!given) writeSecret(dataDir(), "secret-key.next", next);
    const resealed = await reencrypt(client, current, next);
    if (!given) adoptKey(next);
    return resealed;
  });
  console.log(`Encrypted ${count.toLocaleString("en")} values under the new key.`);
  console.log(given ? "Set SECRET_KEY to it on every machine, then start Herald." : `It is in ${keyFile()}`);
  console.log("Everyone has to sign in again. Earlier backups still need the old key, so make a new one.");
}

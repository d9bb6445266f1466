import { inClientTransaction } from "@/lib/infra/db/session.sql";
import { randomToken } from "@/lib/infra/runtime/crypto";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import { lockOutOtherProcesses, withDatabase } from "../database/installation";
import { pendingMigrations } from "../database/migrations";
import { reencrypt } from "../secrets/reencrypt";
import { adoptKey, keyFile, matchingKey, oldKeyFile, stageKey, storedKeyCheck } from "../secrets/secret-key";

export async function run(): Promise<void> {
  const { secretKey: given, newSecretKey } = settings();
  if (given && !newSecretKey) throw new OperatorError("Set NEW_SECRET_KEY to the key that is to replace SECRET_KEY.");
  const next = newSecretKey ?? randomToken();

  const { count, oldCheck } = await withDatabase(async ({ client }) => {
    await lockOutOtherProcesses(client, "rotate the key");
    await pendingMigrations(client);
    const check = await storedKeyCheck(client);
    if (!check) throw new OperatorError("Run `herald start` first: this database has no key yet.");
    const current = matchingKey(check);
    if (current === next) throw new OperatorError("Set NEW_SECRET_KEY to a key other than the one in use.");
    if (!given) stageKey(next);
    const values = await inClientTransaction(client, () => reencrypt(client, current, next));
    if (!given) adoptKey(next);
    return { count: values, oldCheck: check };
  });
  console.log(`Encrypted ${count.toLocaleString("en")} values under the new key.`);
  console.log(given ? "Set SECRET_KEY to it on every machine, then start Herald." : `It is in ${keyFile()}`);
  console.log("Everyone has to sign in again. Earlier backups still need the old key, so make a new one.");
  console.log(
    given
      ? "Keep the old key for as long as you keep those backups."
      : `The old key is kept in ${oldKeyFile(oldCheck)}`,
  );
}

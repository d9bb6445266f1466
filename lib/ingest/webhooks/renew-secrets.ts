import { audit } from "@/lib/auth/audit/write";
import type { Connection } from "@/lib/generated/prisma/client";
import { ProviderError } from "@/lib/providers/errors";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { decryptConfig, providerOf } from "@/lib/providers/config";
import { keepOldSecrets } from "./overlap";
import { withheldIn } from "@/lib/providers/withheld";

/**
 * Replaces withheld webhook secrets, so that there are some to register. Where the old ones are `inUse`, their overlap
 * lasts until the provider has the new.
 */
export async function renewWithheld(connection: Connection, inUse: boolean): Promise<Connection> {
  const { id, workspaceId, name } = connection;
  const config = decryptConfig(connection);
  const withheld = withheldIn(config);
  if (withheld.length === 0) return connection;
  const fresh = Object.entries(providerOf(connection).webhook?.generateSecrets?.(config) ?? {});
  const secrets = Object.fromEntries(fresh.filter(([setting]) => withheld.includes(setting)));
  const data = {
    ...keepOldSecrets(connection),
    config: encryptJson({ ...config, ...secrets, withheld: undefined }),
    ...(inUse && { webhookState: "stale", pollRequested: true }),
  };
  await inTransaction(async (tx) => {
    const { count } = await tx.connection.updateMany({ where: { id, config: connection.config }, data });
    if (count === 0) throw new ProviderError("unavailable", "The connection's settings have just changed. Try again.");
    const summary = `Rotated the webhook secrets of the connection “${name}” for its new API address`;
    await audit(tx, { workspaceId, name: "Herald" }, "connection.secrets_rotated", summary, id);
    signal("connections", workspaceId, tx);
  });
  return { ...connection, ...data };
}

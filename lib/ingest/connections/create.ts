import { ApiError } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { fromNow, MINUTE } from "@/lib/shared/text/dates";
import { providerOf } from "@/lib/providers/config";
import { getConnection } from "./read";
import { validateConfig, missingSecrets } from "./validate-config";
import type { NewConnection, WithSecrets } from "./schemas";
import { newToken } from "@/lib/ingest/webhooks/webhook-url";

const MAX_CONNECTIONS = 200;

export async function createConnection(actor: Actor, input: NewConnection): Promise<WithSecrets> {
  const { workspaceId } = actor;
  const provider = providerOf(input);
  const given = await validateConfig(provider, {}, input.config);
  const secrets = missingSecrets(provider, given);
  const row = await inTransaction(async (tx) => {
    if ((await tx.connection.count({ where: { workspaceId, deletedAt: null } })) >= MAX_CONNECTIONS)
      throw new ApiError("conflict", `A workspace can have ${MAX_CONNECTIONS} connections. Delete one first.`);
    const created = await tx.connection.create({
      data: {
        ...input,
        id: newId("con"),
        workspaceId,
        config: encryptJson({ ...given, ...secrets }),
        ...newToken(),
        // There is no webhook to look for until somebody has had time to add it.
        nextPollAt: provider.capabilities.includes("queue") ? null : fromNow(15 * MINUTE),
      },
    });
    const summary = `Added the connection “${created.name}” (${SENDER_NAMES[provider.id]})`;
    await audit(tx, actor, "connection.created", summary, created.id);
    signal("connections", workspaceId, tx);
    return created;
  });
  return { ...(await getConnection(actor, row.id)), secrets };
}

import { ApiError } from "@/lib/api/errors";
import { audit } from "@/lib/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { SENDER_NAMES } from "@/lib/providers/ids";
import { randomToken, seal, sealJson, sha256 } from "@/lib/server/crypto";
import { db } from "@/lib/server/database";
import { newId } from "@/lib/server/ids";
import { signal } from "@/lib/server/signals";
import { providerOf } from "./config";
import { findConnection, presentConnection } from "./read";
import { checkedConfig, missingSecrets } from "./settings";
import type { ApiConnection, NewConnection } from "./shape";

const MAX_CONNECTIONS = 200;

export async function createConnection(
  actor: Actor,
  input: NewConnection,
): Promise<ApiConnection & { secrets: Record<string, string> }> {
  const { workspaceId } = actor;
  const provider = providerOf(input);
  const given = await checkedConfig(provider, {}, input.config);
  const secrets = missingSecrets(provider, given);
  const token = randomToken();
  const row = await db().$transaction(async (tx) => {
    if ((await tx.connection.count({ where: { workspaceId, deletedAt: null } })) >= MAX_CONNECTIONS)
      throw new ApiError("conflict", `A workspace can have ${MAX_CONNECTIONS} connections. Delete one first.`);
    const created = await tx.connection.create({
      data: {
        ...input,
        id: newId("con"),
        workspaceId,
        config: sealJson({ ...given, ...secrets }),
        token: seal(Buffer.from(token)),
        tokenHash: sha256(token),
        nextPollAt: provider.capabilities.includes("queue") ? null : new Date(Date.now() + 900_000),
      },
    });
    const summary = `Added the connection “${created.name}” (${SENDER_NAMES[provider.id]})`;
    await audit(tx, actor, "connection.created", summary, created.id);
    await signal("connections", workspaceId, tx);
    return created;
  });
  return { ...presentConnection(actor, row), secrets };
}

export async function requestPoll(actor: Actor, id: string): Promise<{ ok: true }> {
  await findConnection(actor, id);
  await db().connection.update({ where: { id }, data: { pollRequested: true } });
  await signal("connections", actor.workspaceId);
  return { ok: true };
}

import { audit } from "@/lib/audit/write";
import { randomToken, sha256 } from "@/lib/server/crypto";
import type { Db } from "@/lib/server/database";
import { newId } from "@/lib/server/ids";
import type { Actor } from "./actor";
import type { KeyScope } from "./roles";

/** Only the key's hash is kept, so this is the one time it can be shown. */
export async function issueApiKey(
  tx: Db,
  actor: Actor,
  input: { name: string; scope: KeyScope; expiresAt?: Date | null },
): Promise<{ id: string; key: string }> {
  const id = newId("key");
  const key = `hrld_${randomToken()}`;
  await tx.apiKey.create({
    data: {
      ...input,
      id,
      workspaceId: actor.workspaceId,
      hash: sha256(key),
      hint: key.slice(-4),
      createdBy: actor.name,
    },
  });
  await audit(tx, actor, "api_key.created", `Created the ${input.scope} key “${input.name}”`, id);
  return { id, key };
}

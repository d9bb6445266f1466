import type { Db } from "@/lib/infra/db/database";
import type { Actor } from "@/lib/auth/actor";
import { newId } from "@/lib/infra/runtime/ids";
import { oneLine } from "@/lib/shared/text/strings";

/** Call it inside the transaction that makes the change. `summary` is a sentence in the past tense, with no secret. */
export async function audit(
  tx: Db,
  actor: Omit<Actor, "role">,
  action: `${string}.${string}`,
  summary: string,
  targetId?: string,
): Promise<void> {
  await tx.auditEntry.create({
    data: {
      id: newId("aud"),
      workspaceId: actor.workspaceId,
      actorId: actor.userId ?? actor.apiKeyId,
      actorName: actor.name,
      address: actor.address,
      action,
      summary: oneLine(summary, 1000),
      targetId,
    },
  });
}

import type { Db } from "@/lib/infra/db/database";

/**
 * The id of the person behind each of a workspace's keys, by the audit log, which is never purged. A key that was made
 * with another key counts as made by that key's creator.
 */
export async function loadKeyCreators(tx: Db, workspaceId: string): Promise<Map<string, string>> {
  const entries = await tx.auditEntry.findMany({
    where: { workspaceId, action: "api_key.created" },
    select: { targetId: true, actorId: true },
    orderBy: { id: "asc" },
  });
  const creators = new Map<string, string>();
  for (const { targetId, actorId } of entries)
    if (targetId && actorId) creators.set(targetId, creators.get(actorId) ?? actorId);
  return creators;
}

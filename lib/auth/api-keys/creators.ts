import type { Db } from "@/lib/infra/db/database";

/**
 * The id of the person behind each of a workspace's keys, by the audit log, which is never purged. A key that was made
 * with another key counts as made by that one's maker.
 */
export async function keyMakers(tx: Db, workspaceId: string): Promise<Map<string, string>> {
  const entries = await tx.auditEntry.findMany({
    where: { workspaceId, action: "api_key.created" },
    select: { targetId: true, actorId: true },
    orderBy: { id: "asc" },
  });
  const makers = new Map<string, string>();
  for (const { targetId, actorId } of entries)
    if (targetId && actorId) makers.set(targetId, makers.get(actorId) ?? actorId);
  return makers;
}

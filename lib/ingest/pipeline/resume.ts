import type { Connection } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";

/** Makes the messages that arrived while a connection was paused due at once. */
export async function resumeMessages({ id, workspaceId }: Pick<Connection, "id" | "workspaceId">): Promise<void> {
  const now = new Date();
  const { count } = await db().message.updateMany({
    where: { connectionId: id, status: "pending", dueAt: { gt: now }, lookups: 0 },
    data: { dueAt: now },
  });
  if (count > 0) await signal("messages", workspaceId);
}

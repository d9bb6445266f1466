import { defaultMailServer, type MailServer } from "@/lib/infra/mail/server";
import { ownMailServer } from "@/lib/infra/mail/workspace";
import { db } from "@/lib/infra/db/database";

/**
 * A server for a link that opens `workspaceIds`. Whoever chose a mail server can read what goes through it, so a
 * workspace's own will do only if it was last saved by someone who owns them all, or by the link's own `userId`.
 */
export async function trustedMailServer(workspaceIds: string[], userId?: string): Promise<MailServer | undefined> {
  const installations = defaultMailServer();
  if (installations) return installations;
  for (const workspaceId of workspaceIds) {
    const server = await ownMailServer(workspaceId);
    const saved = await db().auditEntry.findFirst({
      where: { workspaceId, action: "mail_server.updated" },
      orderBy: { id: "desc" },
    });
    if (!server || !saved?.actorId) continue;
    const owned = await db().membership.count({
      where: { userId: saved.actorId, workspaceId: { in: workspaceIds }, role: "owner" },
    });
    if (owned === workspaceIds.length || saved.actorId === userId) return server;
  }
  return undefined;
}

export async function anyMailServer(): Promise<boolean> {
  return Boolean(defaultMailServer()) || (await db().workspace.count({ where: { mailServer: { not: null } } })) > 0;
}

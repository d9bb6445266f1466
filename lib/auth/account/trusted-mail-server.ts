import { defaultMailServer, type MailServer } from "@/lib/infra/mail/server";
import { ownMailServer } from "@/lib/infra/mail/workspace";
import { db } from "@/lib/infra/db/database";

export interface TrustedMailServer {
  server: MailServer;
  /** The member who saved it. Left out for the operator's `SMTP_URL`. */
  savedById?: string;
}

/** Who last saved a workspace's mail server, unless it was a key, or the account may have changed hands since. */
async function findSaver(workspaceId: string): Promise<string | undefined> {
  const saved = await db().auditEntry.findFirst({
    where: { workspaceId, action: "mail_server.updated" },
    orderBy: { id: "desc" },
  });
  if (!saved?.actorId) return undefined;
  const user = await db().user.findUnique({ where: { id: saved.actorId } });
  return user?.recoveredAt && user.recoveredAt >= saved.at ? undefined : user?.id;
}

/**
 * A server for a link that opens `workspaceIds`. Whoever chose a mail server can read what goes through it, so a
 * workspace's own is used only if it was last saved by someone who owns them all, or by the link's own `userId`.
 */
export async function trustedMailServer(
  workspaceIds: string[],
  userId?: string,
): Promise<TrustedMailServer | undefined> {
  const operatorServer = defaultMailServer();
  if (operatorServer) return { server: operatorServer };
  for (const workspaceId of workspaceIds) {
    const server = await ownMailServer(workspaceId);
    const savedById = await findSaver(workspaceId);
    if (!server || !savedById) continue;
    const owned = await db().membership.count({
      where: { userId: savedById, workspaceId: { in: workspaceIds }, role: "owner" },
    });
    if (owned === workspaceIds.length || savedById === userId) return { server, savedById };
  }
  return undefined;
}

export async function anyMailServer(): Promise<boolean> {
  return Boolean(defaultMailServer()) || (await db().workspace.count({ where: { mailServer: { not: null } } })) > 0;
}

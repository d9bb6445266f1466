import { decryptJson } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { defaultMailServer, NO_MAIL_SERVER, type MailServer, type MailServerSettings } from "./server";
import { MailError, sendMail, type Mail } from "./smtp";

export async function ownMailServer(workspaceId: string): Promise<MailServerSettings | undefined> {
  const workspace = await db().workspace.findUnique({ where: { id: workspaceId }, select: { mailServer: true } });
  return workspace?.mailServer ? (decryptJson(workspace.mailServer) as MailServerSettings) : undefined;
}

/** The workspace's own server, or else the installation's. */
export async function loadMailServer(workspaceId: string): Promise<MailServer | undefined> {
  return (await ownMailServer(workspaceId)) ?? defaultMailServer();
}

export async function hasMailServer(workspaceId: string): Promise<boolean> {
  return (await loadMailServer(workspaceId)) !== undefined;
}

/** Sends at once, with no retry. Throws `MailError`. */
export async function sendWorkspaceMail(workspaceId: string, mail: Mail): Promise<void> {
  const server = await loadMailServer(workspaceId);
  if (!server) throw new MailError(NO_MAIL_SERVER);
  await sendMail(server, mail);
}

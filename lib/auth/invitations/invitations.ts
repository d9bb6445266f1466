import { z } from "zod";
import { ApiError, notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import { audit } from "@/lib/auth/audit/write";
import type { Invitation } from "@/lib/generated/prisma/client";
import { renderMail } from "@/lib/infra/mail/layout";
import { MailError, sendMail } from "@/lib/infra/mail/smtp";
import { loadMailServer } from "@/lib/infra/mail/workspace";
import { randomToken, sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { settings } from "@/lib/infra/runtime/settings";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import type { Actor } from "@/lib/auth/actor";
import { countAttempt } from "@/lib/auth/rate-limits";
import { withMembersLock, requireOwnerForOwners } from "@/lib/auth/members/guards";
import { ROLE_LOOKS, type Role } from "@/lib/shared/model/roles";
import { trustedMailServer } from "@/lib/auth/account/trusted-mail-server";
import { getWorkspace } from "@/lib/auth/workspaces/workspaces";

const VALID_DAYS = 7;
const UNTRUSTED = "An invitation to become an owner is emailed only through a mail server that an owner saved.";

interface Mailing {
  emailed: boolean;
  mailError?: string;
}

export async function listInvitations({ workspaceId }: Actor, { limit, cursor }: PageQuery): Promise<Page<Invitation>> {
  const [before] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().invitation.findMany({
    where: { workspaceId, id: { lt: before } },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  return toPage(rows, limit, ({ id }) => [id]);
}

async function mailInvitation(actor: Actor, to: string, role: Role, url: string): Promise<Mailing> {
  const usual = await loadMailServer(actor.workspaceId);
  const server = role === "owner" ? (await trustedMailServer([actor.workspaceId]))?.server : usual;
  if (!server) return { emailed: false, mailError: usual && UNTRUSTED };
  const { name } = await getWorkspace(actor);
  const { article, can } = ROLE_LOOKS[role];
  const mail = renderMail({
    subject: oneLine(`[Herald] Join ${name}`, 200),
    heading: `Join ${name} on Herald`,
    paragraphs: [
      `${actor.name} has invited you as ${article} ${role}. ${can}`,
      `The link can be used once and expires in ${VALID_DAYS} days. If you did not expect it, ignore this email.`,
    ],
    action: { label: "Accept the invitation", url },
  });
  try {
    await sendMail(server, { ...mail, to });
    return { emailed: true };
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
    return { emailed: false, mailError: error.message };
  }
}

export async function invite(
  caller: Actor,
  { email, role }: { email: string; role: Role },
): Promise<Invitation & Mailing & { url: string }> {
  const { workspaceId } = caller;
  await countAttempt(["invitations", workspaceId]);
  const token = randomToken();
  const invitation = await withMembersLock(caller, "admin", async (tx, actor) => {
    const earlier = await tx.invitation.findFirst({ where: { workspaceId, email } });
    requireOwnerForOwners(actor, role, earlier?.role);
    if (await tx.membership.findFirst({ where: { workspaceId, user: { email } } }))
      throw new ApiError("conflict", `${email} is already a member.`, { email: "This person is already a member." });
    await tx.invitation.deleteMany({ where: { workspaceId, email } });
    const id = newId("inv");
    await audit(tx, actor, "invitation.created", `Invited ${email} as ${role}`, id);
    const by = { invitedBy: actor.name, invitedById: actor.userId ?? actor.apiKeyId };
    return tx.invitation.create({
      data: { id, workspaceId, email, role, ...by, hash: sha256(token), expiresAt: fromNow(VALID_DAYS * DAY) },
    });
  });
  const url = `${settings().appUrl}/invitation?token=${token}`;
  return { ...invitation, url, ...(await mailInvitation(caller, email, role, url)) };
}

export function withdrawInvitation(caller: Actor, id: string): Promise<{ ok: true }> {
  return withMembersLock(caller, "admin", async (tx, actor) => {
    const invitation = await tx.invitation.findFirst({ where: { id, workspaceId: actor.workspaceId } });
    if (!invitation) throw notFound("invitation");
    requireOwnerForOwners(actor, invitation.role);
    await tx.invitation.delete({ where: { id } });
    await audit(tx, actor, "invitation.withdrawn", `Withdrew the invitation to ${invitation.email}`, id);
    return { ok: true };
  });
}

import { ApiError, invalid } from "@/lib/shared/errors";
import type { Invitation, User } from "@/lib/generated/prisma/client";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { addressOf } from "@/lib/infra/net/peer";
import { findSessionUser } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import { signal } from "@/lib/infra/db/signals";
import { asAccountActor } from "@/lib/auth/audit/write-account";
import { lockWorkspace } from "@/lib/auth/members/lock.sql";
import { limitFailures, networkOf } from "@/lib/auth/rate-limits";
import { hashPassword, passwordMatches } from "@/lib/auth/account/password-hash";
import { passwordCounters } from "@/lib/auth/sign-in/password";

const WRONG_PASSWORD = "That password was not accepted. If this address has an account already, use its password.";

function invalidInvitation(): ApiError {
  return new ApiError(
    "not_found",
    "This invitation has expired, was withdrawn or was already used. Ask for a new one.",
  );
}

/** Uses an invitation up, and makes the person a member. */
export async function joinWorkspace(
  tx: Transaction,
  invitation: Invitation,
  user: User,
  address: string,
): Promise<void> {
  const { workspaceId, role, hash, invitedBy } = invitation;
  // Someone who could read an earlier reset link must not get into this workspace with it.
  await tx.user.update({ where: { id: user.id }, data: { resetHash: null, resetExpiresAt: null } });
  await lockWorkspace(tx, workspaceId);
  const { count } = await tx.invitation.deleteMany({ where: { hash } });
  if (count === 0) throw invalidInvitation();
  await tx.membership.create({ data: { workspaceId, userId: user.id, role } });
  const summary = `${user.email} joined as ${role}, invited by ${invitedBy}`;
  await audit(tx, { ...asAccountActor(user, address), workspaceId }, "member.joined", summary, user.id);
  signal("people", workspaceId, tx);
}

/** Says nothing of whether the address has an account, since any admin can get a link for any address. */
export async function readInvitation(token: string, address: string): Promise<Invitation & { workspace: string }> {
  const invitation = await limitFailures([["network", networkOf(address)]], () =>
    db().invitation.findUnique({
      where: { hash: sha256(token), expiresAt: { gt: new Date() } },
      include: { workspace: { select: { name: true } } },
    }),
  );
  if (!invitation) throw invalidInvitation();
  return { ...invitation, workspace: invitation.workspace.name };
}

/** An invitation never sets the password of an account that exists: its link proves nothing about who holds it. */
async function requirePassword(user: User, password: string, address: string): Promise<void> {
  const counters = passwordCounters(user.email, address);
  if (!(await limitFailures(counters, () => passwordMatches(password, user.passwordHash))))
    throw invalid({ password: WRONG_PASSWORD });
}

export async function acceptInvitation(
  { token, name, password = "" }: { token: string; name?: string; password?: string },
  headers: Headers,
): Promise<{ workspaceId: string }> {
  const address = addressOf(headers);
  const invitation = await readInvitation(token, address);
  const { email, workspaceId } = invitation;
  const signedIn = (await findSessionUser(headers))?.email === email;
  if (!signedIn && !password) throw invalid({ password: "Required." });
  const known = await db().user.findUnique({ where: { email } });
  if (known && !signedIn) await requirePassword(known, password, address);
  const id = known?.id ?? newId("usr");
  const passwordHash = known ? undefined : await hashPassword(password);
  await inTransaction(async (tx) => {
    const data = { id, email, name: name || null, passwordHash, unproven: true };
    if (!known) await tx.user.createMany({ data, skipDuplicates: true });
    // Missing if another request made the account meanwhile.
    const user = await tx.user.findUnique({ where: { id } });
    if (!user) throw invalid({ password: WRONG_PASSWORD });
    await joinWorkspace(tx, invitation, user, address);
  });
  return { workspaceId };
}

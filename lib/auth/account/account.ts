import { ApiError, invalid } from "@/lib/shared/errors";
import type { User } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { fromNow, MINUTE } from "@/lib/shared/text/dates";
import type { SessionUser } from "@/lib/auth/actor";
import { limitFailures } from "@/lib/auth/rate-limits";
import { hashPassword, passwordMatches } from "./password-hash";
import { auditAccount } from "@/lib/auth/audit/write-account";
import { passwordCounters } from "@/lib/auth/sign-in/password";

const RECENT_MS = 10 * MINUTE;

export function loadUser({ userId }: Pick<SessionUser, "userId">): Promise<User> {
  return db().user.findUniqueOrThrow({ where: { id: userId } });
}

/** A browser that was left signed in is not enough to change how the account is protected. */
export async function confirmIdentity(sessionUser: SessionUser, password: string | undefined): Promise<User> {
  const user = await loadUser(sessionUser);
  if (!user.passwordHash) {
    if (await db().session.count({ where: { id: sessionUser.sessionId, createdAt: { gt: fromNow(-RECENT_MS) } } }))
      return user;
    throw new ApiError("conflict", "To confirm that it is you, sign out, sign in again, and then try again.");
  }
  if (!password) throw invalid({ currentPassword: "Required." });
  const counters = passwordCounters(user.email, sessionUser.address);
  if (await limitFailures(counters, () => passwordMatches(password, user.passwordHash))) return user;
  throw invalid({ currentPassword: "That is not your password." });
}

export async function describeSecurity(
  sessionUser: Pick<SessionUser, "userId">,
): Promise<{ hasPassword: boolean; totpEnabledAt: Date | null; recoveryCodesLeft: number }> {
  const { passwordHash, totpEnabledAt, recoveryHashes } = await loadUser(sessionUser);
  return { hasPassword: passwordHash !== null, totpEnabledAt, recoveryCodesLeft: recoveryHashes.length };
}

export async function rename(sessionUser: SessionUser, name: string): Promise<{ ok: true }> {
  await inTransaction(async (tx) => {
    await tx.user.update({ where: { id: sessionUser.userId }, data: { name: name || null } });
    await auditAccount(tx, sessionUser, "account.renamed", `Changed their name to ${name || sessionUser.email}`);
  });
  return { ok: true };
}

/** Also cancels any reset link, and ends every session except `keptSessionId`. */
export async function storePassword(
  tx: Transaction,
  userId: string,
  passwordHash: string | null,
  keptSessionId?: string,
): Promise<void> {
  await tx.user.update({ where: { id: userId }, data: { passwordHash, resetHash: null, resetExpiresAt: null } });
  await tx.session.deleteMany({ where: { userId, id: { not: keptSessionId } } });
}

export async function changePassword(
  sessionUser: SessionUser,
  { currentPassword, password }: { currentPassword?: string; password: string },
): Promise<{ ok: true }> {
  const before = await confirmIdentity(sessionUser, currentPassword);
  const passwordHash = await hashPassword(password);
  await inTransaction(async (tx) => {
    const where = { id: before.id, passwordHash: before.passwordHash };
    const { count } = await tx.user.updateMany({ where, data: { passwordHash } });
    if (count === 0) throw new ApiError("conflict", "Your password has just been changed somewhere else.");
    await storePassword(tx, sessionUser.userId, passwordHash, sessionUser.sessionId);
    await auditAccount(tx, sessionUser, "account.password_changed", "Changed their password");
  });
  return { ok: true };
}

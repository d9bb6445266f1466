import { ApiError, invalid } from "@/lib/shared/errors";
import type { User } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { fromNow, MINUTE } from "@/lib/shared/text/dates";
import type { SessionUser } from "@/lib/auth/actor";
import { limitFailures } from "@/lib/auth/rate-limits";
import { hashPassword, passwordMatches } from "./password-hash";
import { auditAccount } from "./person";
import { passwordCounters } from "@/lib/auth/sign-in/password";

const RECENT_MS = 10 * MINUTE;

export function userOf({ userId }: Pick<SessionUser, "userId">): Promise<User> {
  return db().user.findUniqueOrThrow({ where: { id: userId } });
}

/** A browser that was left signed in is not enough to change how the account is protected. */
export async function confirmIdentity(visitor: SessionUser, password: string | undefined): Promise<User> {
  const user = await userOf(visitor);
  if (!user.passwordHash) {
    if (await db().session.count({ where: { id: visitor.sessionId, createdAt: { gt: fromNow(-RECENT_MS) } } }))
      return user;
    throw new ApiError("conflict", "To confirm that it is you, sign out and in again, and then repeat this.");
  }
  if (!password) throw invalid({ currentPassword: "Required." });
  const counters = passwordCounters(user.email, visitor.address);
  if (await limitFailures(counters, () => passwordMatches(password, user.passwordHash))) return user;
  throw invalid({ currentPassword: "That is not your password." });
}

export async function describeSecurity(
  visitor: Pick<SessionUser, "userId">,
): Promise<{ hasPassword: boolean; totpEnabledAt: Date | null; recoveryCodesLeft: number }> {
  const { passwordHash, totpEnabledAt, recoveryHashes } = await userOf(visitor);
  return { hasPassword: passwordHash !== null, totpEnabledAt, recoveryCodesLeft: recoveryHashes.length };
}

export async function rename(visitor: SessionUser, name: string): Promise<{ ok: true }> {
  await inTransaction(async (tx) => {
    await tx.user.update({ where: { id: visitor.userId }, data: { name: name || null } });
    await auditAccount(tx, visitor, "account.renamed", `Changed their name to ${name || visitor.email}`);
  });
  return { ok: true };
}

/** Also ends what the old password or a reset link could open, but for the session `keeping`. */
export async function storePassword(
  tx: Transaction,
  userId: string,
  passwordHash: string,
  keeping?: string,
): Promise<void> {
  await tx.user.update({ where: { id: userId }, data: { passwordHash, resetHash: null, resetExpiresAt: null } });
  await tx.session.deleteMany({ where: { userId, id: { not: keeping } } });
}

export async function changePassword(
  visitor: SessionUser,
  { currentPassword, password }: { currentPassword?: string; password: string },
): Promise<{ ok: true }> {
  const before = await confirmIdentity(visitor, currentPassword);
  const passwordHash = await hashPassword(password);
  await inTransaction(async (tx) => {
    const where = { id: before.id, passwordHash: before.passwordHash };
    const { count } = await tx.user.updateMany({ where, data: { passwordHash } });
    if (count === 0) throw new ApiError("conflict", "Your password has just been changed somewhere else.");
    await storePassword(tx, visitor.userId, passwordHash, visitor.sessionId);
    await auditAccount(tx, visitor, "account.password_changed", "Changed their password");
  });
  return { ok: true };
}

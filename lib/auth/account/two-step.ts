import { randomBytes } from "node:crypto";
import { ApiError, invalid } from "@/lib/shared/errors";
import { encrypt } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { confirmIdentity, userOf } from "./account";
import type { SessionUser } from "@/lib/auth/actor";
import { newRecoveryCodes, redeemCode, totpOf, WRONG_CODE } from "./two-step-codes";
import { auditAccount } from "./person";

interface Proof {
  currentPassword?: string;
  code: string;
}

export const WITHOUT_TOTP = { totpSecret: null, totpEnabledAt: null, totpStep: 0, recoveryHashes: [] };

export async function beginTotp(
  visitor: SessionUser,
  password: string | undefined,
): Promise<{ secret: string; uri: string }> {
  const { id, email } = await confirmIdentity(visitor, password);
  const totpSecret = encrypt(randomBytes(20));
  const { count } = await db().user.updateMany({
    where: { id, totpEnabledAt: null },
    data: { totpSecret, totpStep: 0 },
  });
  if (count === 0) throw new ApiError("conflict", "Two-step sign-in is on already.");
  const totp = totpOf(totpSecret, email);
  return { secret: totp.secret.base32, uri: totp.toString() };
}

export async function confirmTotp(visitor: SessionUser, code: string): Promise<{ recoveryCodes: string[] }> {
  const user = await userOf(visitor);
  const notStarted = new ApiError("conflict", "Two-step sign-in is not being set up. Start again.");
  if (!user.totpSecret || user.totpEnabledAt) throw notStarted;
  if (!(await redeemCode(user, code, visitor.address)))
    throw invalid({ code: "That code is wrong. Check that your phone’s clock is right, and try the next one." });
  const { recoveryCodes, recoveryHashes } = newRecoveryCodes();
  await inTransaction(async (tx) => {
    const { count } = await tx.user.updateMany({
      where: { id: user.id, totpSecret: user.totpSecret, totpEnabledAt: null },
      data: { totpEnabledAt: new Date(), recoveryHashes },
    });
    if (count === 0) throw notStarted;
    await tx.session.deleteMany({ where: { userId: user.id, id: { not: visitor.sessionId } } });
    await auditAccount(tx, visitor, "account.two_step_enabled", "Turned two-step sign-in on");
  });
  return { recoveryCodes };
}

async function confirmBothSteps(visitor: SessionUser, { currentPassword, code }: Proof): Promise<void> {
  const user = await confirmIdentity(visitor, currentPassword);
  if (!user.totpEnabledAt) throw new ApiError("conflict", "Two-step sign-in is off.");
  if (!(await redeemCode(user, code, visitor.address))) throw invalid({ code: WRONG_CODE });
}

/** Allowed where a workspace requires it, as the way to change phones: that workspace is closed until it is on again. */
export async function disableTotp(visitor: SessionUser, proof: Proof): Promise<{ ok: true }> {
  await confirmBothSteps(visitor, proof);
  await inTransaction(async (tx) => {
    await tx.user.update({ where: { id: visitor.userId }, data: WITHOUT_TOTP });
    await auditAccount(tx, visitor, "account.two_step_disabled", "Turned two-step sign-in off");
  });
  return { ok: true };
}

export async function renewRecoveryCodes(visitor: SessionUser, proof: Proof): Promise<{ recoveryCodes: string[] }> {
  await confirmBothSteps(visitor, proof);
  const { recoveryCodes, recoveryHashes } = newRecoveryCodes();
  await inTransaction(async (tx) => {
    await tx.user.update({ where: { id: visitor.userId }, data: { recoveryHashes } });
    await auditAccount(tx, visitor, "account.recovery_codes_renewed", "Replaced their recovery codes");
  });
  return { recoveryCodes };
}

import { randomBytes } from "node:crypto";
import { ApiError, invalid } from "@/lib/shared/errors";
import { encrypt } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { confirmIdentity, loadUser } from "./account";
import type { SessionUser } from "@/lib/auth/actor";
import { newRecoveryCodes, redeemCode, decryptTotp, WRONG_CODE } from "./two-step-codes";
import { auditAccount } from "@/lib/auth/audit/write-account";

interface Proof {
  currentPassword?: string;
  code: string;
}

export const WITHOUT_TOTP = { totpSecret: null, totpEnabledAt: null, totpStep: 0, recoveryHashes: [] };

export async function beginTotp(
  sessionUser: SessionUser,
  password: string | undefined,
): Promise<{ secret: string; uri: string }> {
  const { id, email } = await confirmIdentity(sessionUser, password);
  const totpSecret = encrypt(randomBytes(20));
  const { count } = await db().user.updateMany({
    where: { id, totpEnabledAt: null },
    data: { totpSecret, totpStep: 0 },
  });
  if (count === 0) throw new ApiError("conflict", "Two-step sign-in is already on.");
  const totp = decryptTotp(totpSecret, email);
  return { secret: totp.secret.base32, uri: totp.toString() };
}

export async function confirmTotp(sessionUser: SessionUser, code: string): Promise<{ recoveryCodes: string[] }> {
  const user = await loadUser(sessionUser);
  const notStarted = new ApiError("conflict", "Two-step sign-in is not being set up. Start again.");
  if (!user.totpSecret || user.totpEnabledAt) throw notStarted;
  if (!(await redeemCode(user, code, sessionUser.address)))
    throw invalid({ code: "That code is wrong. Check that your phone’s clock is right, and try the next code." });
  const { recoveryCodes, recoveryHashes } = newRecoveryCodes();
  await inTransaction(async (tx) => {
    const { count } = await tx.user.updateMany({
      where: { id: user.id, totpSecret: user.totpSecret, totpEnabledAt: null },
      data: { totpEnabledAt: new Date(), recoveryHashes },
    });
    if (count === 0) throw notStarted;
    await tx.session.deleteMany({ where: { userId: user.id, id: { not: sessionUser.sessionId } } });
    await auditAccount(tx, sessionUser, "account.two_step_enabled", "Turned two-step sign-in on");
  });
  return { recoveryCodes };
}

async function confirmBothSteps(sessionUser: SessionUser, { currentPassword, code }: Proof): Promise<void> {
  const user = await confirmIdentity(sessionUser, currentPassword);
  if (!user.totpEnabledAt) throw new ApiError("conflict", "Two-step sign-in is off.");
  if (!(await redeemCode(user, code, sessionUser.address))) throw invalid({ code: WRONG_CODE });
}

/** Allowed even if a workspace requires it, so that people can change phones. They cannot use that workspace meanwhile. */
export async function disableTotp(sessionUser: SessionUser, proof: Proof): Promise<{ ok: true }> {
  await confirmBothSteps(sessionUser, proof);
  await inTransaction(async (tx) => {
    await tx.user.update({ where: { id: sessionUser.userId }, data: WITHOUT_TOTP });
    await auditAccount(tx, sessionUser, "account.two_step_disabled", "Turned two-step sign-in off");
  });
  return { ok: true };
}

export async function renewRecoveryCodes(sessionUser: SessionUser, proof: Proof): Promise<{ recoveryCodes: string[] }> {
  await confirmBothSteps(sessionUser, proof);
  const { recoveryCodes, recoveryHashes } = newRecoveryCodes();
  await inTransaction(async (tx) => {
    await tx.user.update({ where: { id: sessionUser.userId }, data: { recoveryHashes } });
    await auditAccount(tx, sessionUser, "account.recovery_codes_renewed", "Replaced their recovery codes");
  });
  return { recoveryCodes };
}

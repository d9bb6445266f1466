import { randomInt } from "node:crypto";
import { Secret, TOTP } from "otpauth";
import type { User } from "@/lib/generated/prisma/client";
import { sha256, decrypt } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { limitFailures } from "@/lib/auth/rate-limits";
import { auditAccount, asAccountActor } from "@/lib/auth/audit/write-account";
import { dropRecoveryHash } from "./recovery-codes.sql";

export const WRONG_CODE = "That code is wrong, or was already used.";

const RECOVERY_CODES = 10;
/** Without the characters that are mistaken for each other on paper. */
const ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

export function decryptTotp(encryptedSecret: Uint8Array, email: string): TOTP {
  return new TOTP({ issuer: "Herald", label: email, secret: Secret.fromHex(decrypt(encryptedSecret).toString("hex")) });
}

/** Four groups of four characters: 79 bits, too many to guess even from a hash. */
export function readableSecret(): string {
  const group = (): string => Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
  return Array.from({ length: 4 }, group).join("-");
}

function normaliseCode(code: string): string {
  return code.normalize("NFKC").replace(/[\s-]/g, "").toLowerCase();
}

export function newRecoveryCodes(): { recoveryCodes: string[]; recoveryHashes: string[] } {
  const recoveryCodes = Array.from({ length: RECOVERY_CODES }, readableSecret);
  return { recoveryCodes, recoveryHashes: recoveryCodes.map((code) => sha256(normaliseCode(code))) };
}

async function redeemAppCode({ id, email, totpSecret }: User, token: string): Promise<boolean> {
  if (!totpSecret) return false;
  const totp = decryptTotp(totpSecret, email);
  const timestamp = Date.now();
  const drift = totp.validate({ token, timestamp, window: 1 });
  if (drift === null) return false;
  const totpStep = totp.counter({ timestamp }) + drift;
  const { count } = await db().user.updateMany({ where: { id, totpStep: { lt: totpStep } }, data: { totpStep } });
  return count > 0;
}

function redeemRecoveryCode(user: User, code: string, address: string): Promise<boolean> {
  return inTransaction(async (tx) => {
    if (!(await dropRecoveryHash(tx, user.id, sha256(code)))) return false;
    await auditAccount(tx, asAccountActor(user, address), "account.recovery_code_used", "Used a recovery code");
    return true;
  });
}

/** Accepts a code from the authenticator app or a recovery code, each only once. */
export function redeemCode(user: User, typed: string, address: string): Promise<boolean> {
  const code = normaliseCode(typed);
  return limitFailures([["code", user.id]], () =>
    /^\d{6}$/.test(code) ? redeemAppCode(user, code) : redeemRecoveryCode(user, code, address),
  );
}

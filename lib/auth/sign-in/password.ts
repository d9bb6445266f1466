import { z } from "zod";
import { ApiError } from "@/lib/shared/errors";
import type { User } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { log } from "@/lib/infra/runtime/log";
import { addressOf } from "@/lib/infra/net/peer";
import { redeemCode, WRONG_CODE } from "@/lib/auth/account/two-step-codes";
import { limitFailures, networkOf, type Counter } from "@/lib/auth/rate-limits";
import { passwordMatches } from "@/lib/auth/account/password-hash";
import { auditAccount, asAccountActor } from "@/lib/auth/audit/write-account";
import { CODE_NEEDED } from "@/lib/shared/model/sign-in-errors";
import { startSession } from "@/lib/auth/sessions/sessions";

const WRONG = "That email address or password is wrong.";

const credentialsInput = z.object({
  email: z.string().trim().toLowerCase().min(1).max(254),
  password: z.string().min(1).max(500),
  code: z.string().trim().max(100).optional(),
});

/** What a guess at an address's password counts against, whether or not it has an account. */
export function passwordCounters(email: string, address: string): Counter[] {
  const network = networkOf(address);
  return [
    ["network", network],
    ["password", email, network],
    ["account", email],
  ];
}

/** Not waited for, since only accounts that exist would take the time. */
function auditRefusal(user: User, address: string, what: string): void {
  const summary = `Gave a wrong ${what} for ${user.email}`;
  inTransaction((tx) =>
    auditAccount(tx, asAccountActor(user), "session.refused", summary, { name: "Someone signing in", address }),
  ).catch((err: unknown) => log.error({ err }, "A refused sign-in could not be written to the audit log"));
}

export async function requireSecondStep(user: User, code: string | undefined, address: string): Promise<void> {
  if (!user.totpEnabledAt) return;
  if (!code) throw new ApiError("totp_required", CODE_NEEDED);
  if (await redeemCode(user, code, address)) return;
  auditRefusal(user, address, "two-step code");
  throw new ApiError("unauthenticated", WRONG_CODE);
}

/** Gives the new session's id. */
export async function signInWithPassword(credentials: unknown, headers: Headers): Promise<string> {
  const { data } = credentialsInput.safeParse(credentials);
  if (!data) throw new ApiError("unauthenticated", WRONG);
  const address = addressOf(headers);
  const user = await limitFailures(passwordCounters(data.email, address), async () => {
    const found = await db().user.findUnique({ where: { email: data.email } });
    if (await passwordMatches(data.password, found?.passwordHash)) return found;
    if (found) auditRefusal(found, address, "password");
    return null;
  });
  if (!user) throw new ApiError("unauthenticated", WRONG);
  await requireSecondStep(user, data.code, address);
  return startSession(user, headers, user.totpEnabledAt ? "with a password and a code" : "with a password");
}

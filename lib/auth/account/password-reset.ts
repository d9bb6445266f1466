import { ApiError } from "@/lib/shared/errors";
import type { User } from "@/lib/generated/prisma/client";
import { renderMail } from "@/lib/infra/mail/layout";
import { sendMail } from "@/lib/infra/mail/smtp";
import { randomToken, sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { storePassword } from "./account";
import { readableSecret } from "./two-step-codes";
import { resetLimits, limitFailures, networkOf, countAttempt } from "@/lib/auth/rate-limits";
import { hashPassword } from "./password-hash";
import { auditAccount, asAccountActor } from "@/lib/auth/audit/write-account";
import { trustedMailServer } from "./trusted-mail-server";
import { WITHOUT_TOTP } from "./two-step";

const NOT_SENT = ". No link was sent: set SMTP_URL, or have an owner save the workspace’s mail server (again)";

async function mailResetLink(email: string, address: string): Promise<void> {
  const user = await db().user.findUnique({ where: { email }, include: { memberships: true } });
  if (!user) return;
  const workspaceIds = user.memberships.map(({ workspaceId }) => workspaceId);
  const trusted = await trustedMailServer(workspaceIds, user.id);
  // Only the operator's server proves an address. A person's own server leaves an earlier proof as it was.
  const resetProvesAddress = !trusted?.savedById || (trusted.savedById === user.id && !user.unproven);
  const token = randomToken();
  const server = await inTransaction(async (tx) => {
    // The server was chosen for the account as it was read above.
    const where = {
      id: user.id,
      recoveredAt: user.recoveredAt,
      memberships: { every: { workspaceId: { in: workspaceIds } } },
    };
    const data = { resetHash: sha256(token), resetExpiresAt: fromNow(HOUR), resetProvesAddress };
    const stored = trusted && (await tx.user.updateMany({ where, data })).count > 0;
    const summary = `Asked to reset the password of ${email}${stored ? "" : NOT_SENT}`;
    const by = { name: "Someone signing in", address };
    await auditAccount(tx, asAccountActor(user), "account.reset_requested", summary, by);
    return stored ? trusted.server : undefined;
  });
  if (!server) return;
  const mail = renderMail({
    subject: "[Herald] Reset your password",
    heading: "Reset your password",
    paragraphs: [
      "The link can be used once and expires in an hour. If you did not ask for it, ignore this email. Your password has not changed.",
    ],
    action: { label: "Choose a new password", url: `${settings().appUrl}/reset-password?token=${token}` },
  });
  await sendMail(server, { ...mail, to: email });
}

export async function requestReset(email: string, address: string): Promise<{ ok: true }> {
  await countAttempt(["resetsFromNetwork", networkOf(address)], ["resetsOfAccount", email]);
  // Not waited for, so that neither the answer nor its timing depends on the account.
  mailResetLink(email, address).catch((err: unknown) => log.error({ err }, "A password reset link could not be sent"));
  return { ok: true };
}

/** The person who resets an unproven account may not be the one who used it before. */
function recoveryStamp({ unproven }: User): { recoveredAt?: Date } {
  return unproven ? { recoveredAt: new Date() } : {};
}

function invalidLink(): ApiError {
  return new ApiError("not_found", "This link has expired or was already used. Ask for a new one.");
}

/** Whose password a link resets. Reading does not use it up, since mail scanners open links too. */
export async function readReset(token: string, address: string): Promise<User> {
  const user = await limitFailures([["network", networkOf(address)]], () =>
    db().user.findUnique({ where: { resetHash: sha256(token), resetExpiresAt: { gt: new Date() } } }),
  );
  if (!user) throw invalidLink();
  return user;
}

export async function resetPassword(token: string, password: string, address: string): Promise<{ email: string }> {
  const user = await readReset(token, address);
  const passwordHash = await hashPassword(password);
  await inTransaction(async (tx) => {
    const where = { resetHash: sha256(token) };
    const data = { resetHash: null, unproven: !user.resetProvesAddress, ...recoveryStamp(user) };
    const { count } = await tx.user.updateMany({ where, data });
    if (count === 0) throw invalidLink();
    await storePassword(tx, user.id, passwordHash);
    await auditAccount(tx, asAccountActor(user, address), "account.password_reset", "Reset their password by email");
  });
  await resetLimits(user.email, "password", "account");
  return { email: user.email };
}

/** For the operator's command. Returns the new password. */
export async function resetByOperator(user: User, dropTwoStep: boolean): Promise<string> {
  const password = readableSecret();
  const passwordHash = await hashPassword(password);
  await inTransaction(async (tx) => {
    await storePassword(tx, user.id, passwordHash);
    await tx.user.update({
      where: { id: user.id },
      data: { ...recoveryStamp(user), ...(dropTwoStep && WITHOUT_TOTP) },
    });
    const summary = `Reset the password of ${user.email}${dropTwoStep ? ", and turned two-step sign-in off" : ""}`;
    await auditAccount(tx, asAccountActor(user), "account.password_reset", summary, { name: "The command line" });
  });
  await resetLimits(user.email, "password", "account");
  await resetLimits(user.id, "code");
  return password;
}

import type { User } from "@/lib/generated/prisma/client";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { asAccountActor, auditAccount } from "@/lib/auth/audit/write-account";
import type { Identity } from "./sso-claims";

const UNLINKED = { ssoIssuer: null, ssoSubject: null };

export function isLinkedToAnother({ ssoIssuer, ssoSubject }: User, { issuer, subject }: Identity): boolean {
  return ssoSubject !== null && (ssoIssuer !== issuer || ssoSubject !== subject);
}

export async function linkIdentity(tx: Transaction, user: User, identity: Identity, address: string): Promise<void> {
  await tx.user.update({ where: { id: user.id }, data: { ssoIssuer: identity.issuer, ssoSubject: identity.subject } });
  const summary = `Linked their account to their identity at ${identity.issuer}`;
  await auditAccount(tx, asAccountActor(user, address), "account.sso_linked", summary);
}

function auditUnlinking(tx: Transaction, user: User): Promise<void> {
  const summary = `Let the next single sign-on as ${user.email} link a new identity`;
  return auditAccount(tx, asAccountActor(user), "account.sso_unlinked", summary, { name: "The command line" });
}

/**
 * Lets the next single sign-on with this account's address take the account. That may be another person, so its
 * browsers are signed out, and its password counts as unproven.
 */
export function unlinkIdentity(userId: string): Promise<void> {
  return inTransaction(async (tx) => {
    const user = await tx.user.update({ where: { id: userId }, data: { ...UNLINKED, unproven: true } });
    await tx.session.deleteMany({ where: { userId } });
    await auditUnlinking(tx, user);
  });
}

/** For a move to another provider. The people stay the same, so sessions and passwords do too. Returns how many. */
export function unlinkEveryone(): Promise<number> {
  return inTransaction(async (tx) => {
    const users = await tx.user.updateManyAndReturn({ where: { ssoSubject: { not: null } }, data: UNLINKED });
    for (const user of users) await auditUnlinking(tx, user);
    return users.length;
  });
}

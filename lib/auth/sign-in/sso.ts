import { decode, encode } from "next-auth/jwt";
import { ApiError } from "@/lib/shared/errors";
import type { Invitation, User } from "@/lib/generated/prisma/client";
import { deriveKey } from "@/lib/infra/runtime/crypto";
import { db, type Db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { addressOf } from "@/lib/infra/net/peer";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { storePassword } from "@/lib/auth/account/account";
import { WITHOUT_TOTP } from "@/lib/auth/account/two-step";
import { joinWorkspace } from "@/lib/auth/invitations/accept";
import { auditAccount, asAccountActor } from "@/lib/auth/audit/write-account";
import { SSO_REFUSALS, type SsoRefusal } from "@/lib/shared/model/sign-in-errors";
import { startSession } from "@/lib/auth/sessions/sessions";
import { requireSecondStep } from "./password";
import { identitySchema, readIdentity, type Identity } from "./sso-claims";
import { isLinkedToAnother, linkIdentity } from "./sso-links";

const TICKET_MS = 5 * MINUTE;

type Refusal = Exclude<SsoRefusal, "failed">;

/** For the operator's log and the audit log. */
const CAUSES: Record<Refusal, string> = {
  no_email: "the provider sent no email address. Let it send the `email` claim to Herald",
  unverified:
    "the provider did not confirm the address. If people cannot choose their own address there, set OIDC_TRUST_EMAIL=true",
  uninvited: "the address is neither a member nor invited",
  other_identity:
    "the account is linked to another identity. If this one should replace it, run `herald user relink EMAIL`",
};

/** The account that an identity may enter, which is null if an invitation will create it. */
type Admission = { user: User | null; email: string } | { user: User | null; refusal: Refusal };

function ticketSecret(): Buffer {
  return deriveKey("second step");
}

/** None if the person has another address at the provider: the account's address may be someone else's by now. */
async function findInvitations(tx: Db, identity: Identity, email: string): Promise<Invitation[]> {
  if (!identity.verified || identity.email !== email) return [];
  return tx.invitation.findMany({ where: { email, expiresAt: { gt: new Date() } }, orderBy: { workspaceId: "asc" } });
}

/** Issuer and subject say who someone is. The address only finds an account that is not linked yet. */
async function checkAdmission(identity: Identity): Promise<Admission> {
  const linked = await db().user.findFirst({ where: { ssoIssuer: identity.issuer, ssoSubject: identity.subject } });
  const email = linked?.email ?? identity.email;
  if (!email) return { user: null, refusal: "no_email" };
  const user = linked ?? (await db().user.findUnique({ where: { email } }));
  if (!linked && !identity.verified) return { user, refusal: "unverified" };
  if (user && isLinkedToAnother(user, identity)) return { user, refusal: "other_identity" };
  const isMember = user && (await db().membership.count({ where: { userId: user.id } })) > 0;
  if (!isMember && (await findInvitations(db(), identity, email)).length === 0) return { user, refusal: "uninvited" };
  return { user, email };
}

async function recordRefusal(identity: Identity, user: User | null, reason: Refusal, address: string): Promise<void> {
  const { issuer, subject, email } = identity;
  log.warn({ reason, issuer, subject, email, address }, `Single sign-on was refused: ${CAUSES[reason]}`);
  if (!user) return;
  const summary = `Was refused single sign-on as ${user.email}: ${CAUSES[reason]}`;
  const by = { name: "Someone signing in", address };
  await inTransaction((tx) => auditAccount(tx, asAccountActor(user), "session.refused", summary, by));
}

/** Someone else may have chosen the password. Ends everything that they could use to get back in. */
async function removeUnprovenPassword(tx: Transaction, user: User, address: string): Promise<void> {
  await storePassword(tx, user.id, null);
  await tx.user.update({ where: { id: user.id }, data: { ...WITHOUT_TOTP, recoveredAt: new Date() } });
  const summary = "Signed in by single sign-on, which removed a password that someone else could have chosen";
  await auditAccount(tx, asAccountActor(user, address), "account.password_removed", summary);
}

async function admit(identity: Identity, email: string, gaveCode: boolean, headers: Headers): Promise<string> {
  const address = addressOf(headers);
  const user = await inTransaction(async (tx): Promise<User> => {
    // The update changes nothing, but locks the row for the checks below.
    const found = await tx.user.upsert({
      where: { email },
      create: { id: newId("usr"), email, name: identity.name },
      update: { email },
    });
    if (isLinkedToAnother(found, identity) || (found.totpEnabledAt && !gaveCode))
      throw new ApiError("unauthenticated", "Your account has just changed. Sign in again.");
    if (!found.ssoSubject) await linkIdentity(tx, found, identity, address);
    // A two-step code shows that the account's earlier user and this person are the same.
    if (found.unproven && !gaveCode) await removeUnprovenPassword(tx, found, address);
    for (const invitation of await findInvitations(tx, identity, email))
      await joinWorkspace(tx, invitation, found, address);
    return tx.user.update({ where: { email }, data: { unproven: false } });
  });
  return startSession(user, headers, gaveCode ? "by single sign-on and a code" : "by single sign-on");
}

/** Returns a session, a ticket to send back with a two-step code, or the reason for a refusal. */
export async function signInWithClaims(
  claims: unknown,
  headers: Headers,
): Promise<{ sessionId: string } | { ticket: string } | { error: SsoRefusal }> {
  const identity = readIdentity(claims, settings().oidc?.trustEmail ?? false);
  const admission = await checkAdmission(identity);
  if ("refusal" in admission) {
    await recordRefusal(identity, admission.user, admission.refusal, addressOf(headers));
    return { error: admission.refusal };
  }
  if (admission.user?.totpEnabledAt)
    return { ticket: await encode({ token: identity, secret: ticketSecret(), maxAge: TICKET_MS / SECOND }) };
  return { sessionId: await admit(identity, admission.email, false, headers) };
}

/** The second step of single sign-on. Returns the new session's id. */
export async function signInWithTicket(ticket: string, code: string | undefined, headers: Headers): Promise<string> {
  const expired = new ApiError("unauthenticated", "That took too long. Go back and sign in again.");
  const contents = await decode({ token: ticket, secret: ticketSecret() }).catch(() => null);
  const identity = identitySchema.safeParse(contents).data;
  if (!identity) throw expired;
  const address = addressOf(headers);
  const admission = await checkAdmission(identity);
  if ("refusal" in admission) {
    await recordRefusal(identity, admission.user, admission.refusal, address);
    throw new ApiError("unauthenticated", SSO_REFUSALS[admission.refusal]);
  }
  if (!admission.user?.totpEnabledAt) throw expired;
  await requireSecondStep(admission.user, code, address);
  return admit(identity, admission.email, true, headers);
}

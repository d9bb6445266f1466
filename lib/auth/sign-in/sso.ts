import { decode, encode } from "next-auth/jwt";
import { z } from "zod";
import { ApiError } from "@/lib/shared/errors";
import { emailInput } from "@/lib/shared/schemas";
import type { User } from "@/lib/generated/prisma/client";
import { deriveKey } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { addressOf } from "@/lib/infra/net/peer";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import { joinWorkspace } from "@/lib/auth/invitations/accept";
import { auditAccount, asAccountActor } from "@/lib/auth/audit/write-account";
import type { SsoRefusal } from "@/lib/shared/model/sign-in-errors";
import { startSession } from "@/lib/auth/sessions/sessions";
import { requireSecondStep } from "./password";

const TICKET_MS = 5 * MINUTE;

const verifiedClaims = z.object({
  email: emailInput,
  // Amazon Cognito sends it as text.
  email_verified: z.literal([true, "true"]),
  name: z.string().optional().catch(undefined),
});

function ticketSecret(): Buffer {
  return deriveKey("second step");
}

function invitationsTo(email: string): { email: string; expiresAt: { gt: Date } } {
  return { email, expiresAt: { gt: new Date() } };
}

async function admit(email: string, name: string | undefined, headers: Headers): Promise<string> {
  const address = addressOf(headers);
  const user = await inTransaction(async (tx): Promise<User> => {
    const found = await tx.user.upsert({
      where: { email },
      create: { id: newId("usr"), email, name },
      update: { email },
    });
    // Whoever held the invitation's link chose the password, and may not be this person. A code shows that they are.
    const doubtful = found.unproven && !found.totpEnabledAt;
    if (doubtful) {
      await tx.session.deleteMany({ where: { userId: found.id } });
      const summary = "Replaced the password chosen at the invitation with single sign-on";
      await auditAccount(tx, asAccountActor(found, address), "account.password_removed", summary);
    }
    const invitations = await tx.invitation.findMany({ where: invitationsTo(email), orderBy: { workspaceId: "asc" } });
    for (const invitation of invitations) await joinWorkspace(tx, invitation, found, address);
    return tx.user.update({ where: { email }, data: { unproven: false, ...(doubtful && { passwordHash: null }) } });
  });
  return startSession(user, headers, user.totpEnabledAt ? "by single sign-on and a code" : "by single sign-on");
}

/** What the provider's claims earn: a session, a ticket to present with a code, or nothing. */
export async function signInWithClaims(
  claims: unknown,
  headers: Headers,
): Promise<{ sessionId: string } | { ticket: string } | { error: SsoRefusal }> {
  const { data } = verifiedClaims.safeParse(claims);
  if (!data) return { error: "unverified" };
  const { email } = data;
  const user = await db().user.findUnique({ where: { email }, include: { memberships: true } });
  if (!user?.memberships.length && (await db().invitation.count({ where: invitationsTo(email) })) === 0)
    return { error: "uninvited" };
  if (user?.totpEnabledAt)
    return { ticket: await encode({ token: { email }, secret: ticketSecret(), maxAge: TICKET_MS / SECOND }) };
  return { sessionId: await admit(email, oneLine(data.name ?? "", 100) || undefined, headers) };
}

/** The second step of single sign-on. Gives the new session's id. */
export async function signInWithTicket(ticket: string, code: string | undefined, headers: Headers): Promise<string> {
  const claims = await decode({ token: ticket, secret: ticketSecret() }).catch(() => null);
  const user = claims?.email ? await db().user.findUnique({ where: { email: claims.email } }) : null;
  if (!user?.totpEnabledAt) throw new ApiError("unauthenticated", "That took too long. Go back and sign in again.");
  await requireSecondStep(user, code, addressOf(headers));
  return admit(user.email, undefined, headers);
}

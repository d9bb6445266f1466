import type { z } from "zod";
import type { Page } from "@/lib/infra/db/paging";
import { ApiError, notFound } from "@/lib/shared/errors";
import type { User } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { addressOf } from "@/lib/infra/net/peer";
import { fromNow } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import type { SessionUser } from "@/lib/auth/actor";
import { browserName } from "./browser-name";
import { SESSION_MS } from "./cookie";
import type { sessionSchema } from "./schemas";
import { auditAccount, asAccountActor } from "@/lib/auth/audit/write-account";

const MAX_SESSIONS = 100;

/** Gives the id for the cookie. `how` completes "Signed in …". */
export function startSession(user: User, headers: Headers, how: string): Promise<string> {
  const { id: userId, passwordHash, totpEnabledAt } = user;
  const address = addressOf(headers);
  const userAgent = oneLine(headers.get("user-agent") ?? "", 300);
  return inTransaction(async (tx) => {
    // A sign-in that was checked against the old password must not finish after a password change has ended
    // every session. Writing the same hash back locks the row, and matches only if nothing has changed.
    const unchanged = await tx.user.updateMany({
      where: { id: userId, passwordHash, totpEnabledAt },
      data: { passwordHash },
    });
    if (unchanged.count === 0) throw new ApiError("unauthenticated", "Your account has just changed. Sign in again.");
    const earlier = await tx.session.findMany({ where: { userId }, orderBy: { lastSeenAt: "desc" } });
    await tx.session.deleteMany({ where: { id: { in: earlier.slice(MAX_SESSIONS - 1).map(({ id }) => id) } } });
    const workspaceId = earlier[0]?.workspaceId;
    const { id } = await tx.session.create({
      data: { id: newId("ses"), userId, workspaceId, userAgent, address, expiresAt: fromNow(SESSION_MS) },
    });
    await auditAccount(
      tx,
      asAccountActor(user, address),
      "session.started",
      `Signed in ${how}: ${browserName(userAgent)}`,
    );
    return id;
  });
}

export async function listSessions({ userId, sessionId }: SessionUser): Promise<Page<z.output<typeof sessionSchema>>> {
  const sessions = await db().session.findMany({
    where: { userId, expiresAt: { gt: new Date() } },
    orderBy: { lastSeenAt: "desc" },
  });
  const data = sessions.map(({ id, userAgent, address, createdAt, lastSeenAt }) => ({
    id,
    browser: browserName(userAgent),
    address,
    current: id === sessionId,
    createdAt: createdAt.toISOString(),
    lastSeenAt: lastSeenAt.toISOString(),
  }));
  return { data: data.sort((a, b) => Number(b.current) - Number(a.current)), nextCursor: null };
}

function endSessions(sessionUser: SessionUser, id: string | { not: string }, summary: string): Promise<number> {
  return inTransaction(async (tx) => {
    const { count } = await tx.session.deleteMany({ where: { id, userId: sessionUser.userId } });
    if (count > 0) await auditAccount(tx, sessionUser, "session.ended", summary);
    return count;
  });
}

export async function endSession(sessionUser: SessionUser, id: string): Promise<{ ok: true }> {
  const count = await endSessions(
    sessionUser,
    id,
    id === sessionUser.sessionId ? "Signed out" : "Signed out another browser",
  );
  if (count === 0) throw notFound("session");
  return { ok: true };
}

export async function endOtherSessions(sessionUser: SessionUser): Promise<{ count: number }> {
  return { count: await endSessions(sessionUser, { not: sessionUser.sessionId }, "Signed out every other browser") };
}

import { ApiError } from "@/lib/shared/errors";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { addressOf } from "@/lib/infra/net/peer";
import { fromNow, MINUTE } from "@/lib/shared/text/dates";
import { findSessionCookie } from "./sessions/cookie";
import { atLeast, KEY_ROLES, type KeyScope, type Role } from "@/lib/shared/model/roles";

/** Who is asking, within one workspace. Every service takes one and scopes its queries by it. */
export interface Actor {
  workspaceId: string;
  role: Role;
  /** For "acknowledged by" and the audit log. */
  name: string;
  address?: string;
  /** A person has these two, and a key the third. */
  userId?: string;
  sessionId?: string;
  apiKeyId?: string;
}

/** A signed-in browser. */
export interface SessionUser {
  userId: string;
  sessionId: string;
  email: string;
  name: string;
  address: string;
  /** Null for someone who belongs to no workspace. */
  actor: Actor | null;
  /** The workspace requires two-step sign-in, and this person has not set it up. */
  needsTotp: boolean;
}

/** Read afresh for every request, so that a removal or a new role takes effect at once. */
export async function findSessionUser(headers: Headers): Promise<SessionUser | null> {
  const { sessionId } = await findSessionCookie(headers);
  if (!sessionId) return null;
  const memberships = {
    include: { workspace: { select: { requireTotp: true } } },
    orderBy: { createdAt: "asc" },
  } as const;
  const session = await db().session.findUnique({
    where: { id: sessionId, expiresAt: { gt: new Date() } },
    include: { user: { include: { memberships } } },
  });
  if (!session) return null;
  const address = addressOf(headers);
  if (session.lastSeenAt < fromNow(-MINUTE))
    await db().session.updateMany({ where: { id: sessionId }, data: { lastSeenAt: new Date(), address } });
  const { user } = session;
  const membership =
    user.memberships.find(({ workspaceId }) => workspaceId === session.workspaceId) ?? user.memberships[0];
  const person = { userId: user.id, sessionId, name: user.name ?? user.email, address };
  return {
    ...person,
    email: user.email,
    actor: membership ? { ...person, workspaceId: membership.workspaceId, role: membership.role as Role } : null,
    needsTotp: Boolean(membership?.workspace.requireTotp) && !user.totpEnabledAt,
  };
}

async function authenticateKey(authorization: string, address: string): Promise<Actor> {
  const presented = /^Bearer\s+(\S+)\s*$/i.exec(authorization)?.[1];
  const key = presented ? await db().apiKey.findUnique({ where: { hash: sha256(presented) } }) : null;
  if (!key)
    throw new ApiError("unauthenticated", "That API key is not known. Send it as `Authorization: Bearer <key>`.");
  if (key.revokedAt) throw new ApiError("unauthenticated", "That API key was revoked.");
  if (key.expiresAt && key.expiresAt <= new Date()) throw new ApiError("unauthenticated", "That API key has expired.");
  if (!key.lastUsedAt || key.lastUsedAt < fromNow(-MINUTE))
    await db().apiKey.update({ where: { id: key.id }, data: { lastUsedAt: new Date() } });
  return {
    workspaceId: key.workspaceId,
    role: KEY_ROLES[key.scope as KeyScope],
    name: `API key “${key.name}”`,
    apiKeyId: key.id,
    address,
  };
}

/** A proxy in front of Herald may add Basic credentials of its own to a browser's requests. */
function keyHeaderOf(headers: Headers): string | undefined {
  const authorization = headers.get("authorization");
  return authorization && !/^Basic /i.test(authorization) ? authorization : undefined;
}

const KEYS_REFUSED = "Only a signed-in person can do this, not an API key.";

export async function requireSessionUser(headers: Headers): Promise<SessionUser> {
  const authorization = keyHeaderOf(headers);
  if (authorization) {
    await authenticateKey(authorization, addressOf(headers));
    throw new ApiError("forbidden", KEYS_REFUSED);
  }
  const sessionUser = await findSessionUser(headers);
  if (!sessionUser)
    throw new ApiError("unauthenticated", "Sign in, or send an API key as `Authorization: Bearer <key>`.");
  return sessionUser;
}

export function requireRole(actor: Actor, needed: Role): void {
  if (atLeast(actor.role, needed)) return;
  if (actor.apiKeyId)
    throw new ApiError("forbidden", needed === "owner" ? KEYS_REFUSED : "This needs a key with the write scope.");
  throw new ApiError("forbidden", `This needs the ${needed} role, and yours is ${actor.role}.`);
}

function requireWorkspace(actor: Actor, workspaceId: string | undefined): void {
  if (workspaceId === undefined || workspaceId === actor.workspaceId) return;
  throw new ApiError(
    "workspace_mismatch",
    actor.apiKeyId
      ? "This API key belongs to another workspace than the one that the request names."
      : "Nothing was done, because this browser had switched to another workspace. Switch back and try again.",
  );
}

async function authenticateSession(headers: Headers, workspaceId: string | undefined): Promise<Actor> {
  const { actor, needsTotp } = await requireSessionUser(headers);
  if (!actor) throw new ApiError("forbidden", "You do not belong to a workspace. Ask for an invitation.");
  // First, since the other refusals would be about the wrong workspace.
  requireWorkspace(actor, workspaceId);
  if (needsTotp) throw new ApiError("totp_required", "This workspace requires two-step sign-in. Set it up first.");
  return actor;
}

interface Conditions {
  /** Refuses API keys. */
  sessionOnly?: boolean;
  /** Refuses a caller who is in another workspace. */
  workspaceId?: string;
}

export async function requireActor(
  headers: Headers,
  needed: Role,
  { sessionOnly, workspaceId }: Conditions = {},
): Promise<Actor> {
  const authorization = sessionOnly ? undefined : keyHeaderOf(headers);
  const actor = await (authorization
    ? authenticateKey(authorization, addressOf(headers))
    : authenticateSession(headers, workspaceId));
  requireWorkspace(actor, workspaceId);
  requireRole(actor, needed);
  return actor;
}

/** Whether an actor who was let in earlier still has the role, whichever workspace their browser is in by now. */
export async function stillHasAccess({ workspaceId, sessionId, apiKeyId }: Actor, needed: Role): Promise<boolean> {
  const unexpired = { expiresAt: { gt: new Date() } };
  if (apiKeyId) {
    const where = { id: apiKeyId, revokedAt: null, OR: [{ expiresAt: null }, unexpired] };
    return (await db().apiKey.count({ where })) > 0;
  }
  const membership = await db().membership.findFirst({
    where: { workspaceId, user: { sessions: { some: { id: sessionId ?? "", ...unexpired } } } },
  });
  return membership !== null && atLeast(membership.role as Role, needed);
}

import type { z } from "zod";
import { notFound } from "@/lib/shared/errors";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import type { SessionUser } from "@/lib/auth/actor";
import type { Role } from "@/lib/shared/model/roles";
import type { meSchema } from "./schemas";

export type Me = z.output<typeof meSchema>;

export async function describeSessionUser({ userId, email, name, actor, needsTotp }: SessionUser): Promise<Me> {
  const memberships = await db().membership.findMany({
    where: { userId },
    include: { workspace: true },
    orderBy: { createdAt: "asc" },
  });
  const workspaces = memberships.map(({ role, workspace: { id, name, timeZone } }) => ({
    id,
    name,
    timeZone,
    role: role as Role,
  }));
  return {
    user: { id: userId, email, name },
    workspace: workspaces.find(({ id }) => id === actor?.workspaceId) ?? null,
    workspaces,
    needsTotp,
  };
}

export async function switchWorkspace(
  { userId, sessionId, actor }: SessionUser,
  workspaceId: string,
): Promise<{ ok: true }> {
  const { count } = await db().session.updateMany({
    where: { id: sessionId, userId, user: { memberships: { some: { workspaceId } } } },
    data: { workspaceId },
  });
  if (count === 0) throw notFound("workspace");
  // Tells this browser's other windows, whose live streams then end.
  if (actor && actor.workspaceId !== workspaceId) await signal("people", actor.workspaceId);
  return { ok: true };
}

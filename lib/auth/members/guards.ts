import { ApiError } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { requireRole, type Actor } from "@/lib/auth/actor";
import type { Role } from "@/lib/shared/model/roles";
import { lockWorkspace } from "./lock.sql";

/**
 * Runs one change to a workspace's members at a time. The actor's role is read again once the lock is held, so that
 * two owners cannot remove each other at the same moment.
 */
export function withMembersLock<Result>(
  actor: Actor,
  needed: Role,
  work: (tx: Transaction, actor: Actor) => Promise<Result>,
): Promise<Result> {
  const { workspaceId, userId } = actor;
  return inTransaction(async (tx) => {
    await lockWorkspace(tx, workspaceId);
    const own = userId ? await tx.membership.findFirst({ where: { workspaceId, userId } }) : actor;
    if (!own) throw new ApiError("forbidden", "You no longer belong to this workspace.");
    const current = { ...actor, role: own.role as Role };
    requireRole(current, needed);
    signal("people", workspaceId, tx);
    return work(tx, current);
  });
}

/** Call it with every role that a change gives or takes away. */
export function requireOwnerForOwners(actor: Actor, ...roles: (string | undefined)[]): void {
  if (roles.includes("owner") && actor.role !== "owner")
    throw new ApiError("forbidden", "Only a signed-in owner can add, change or remove an owner.");
}

/** Withdraws the invitations that a person or key sent, except those for `keptRoles`. */
export async function withdrawInvitationsBy(
  tx: Transaction,
  actor: Actor,
  sender: { id: string; name: string },
  keptRoles: Role[] = [],
): Promise<void> {
  const where = { workspaceId: actor.workspaceId, invitedById: sender.id, role: { notIn: keptRoles } };
  for (const { id, email } of await tx.invitation.findMany({ where }))
    await audit(tx, actor, "invitation.withdrawn", `Withdrew ${sender.name}’s invitation to ${email}`, id);
  await tx.invitation.deleteMany({ where });
}

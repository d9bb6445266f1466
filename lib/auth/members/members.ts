import { z } from "zod";
import { ApiError, notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import { audit } from "@/lib/auth/audit/write";
import type { Membership, User } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import type { Actor, SessionUser } from "@/lib/auth/actor";
import { withMembersLock, requireOwnerForOwners, withdrawInvitationsBy } from "./guards";
import { unassignProblemsOf } from "./unassign";
import { atLeast, ROLES, type Role } from "@/lib/shared/model/roles";

type Row = Membership & { user: User };
type Member = Pick<User, "id" | "email" | "name"> & { role: string; twoStep: boolean | null; joinedAt: Date };

function present({ user: { id, email, name, totpEnabledAt }, role, createdAt }: Row, caller: Actor): Member {
  const twoStep = atLeast(caller.role, "admin") ? totpEnabledAt !== null : null;
  return { id, email, name, role, twoStep, joinedAt: createdAt };
}

export async function listMembers(actor: Actor, { limit, cursor }: PageQuery): Promise<Page<Member>> {
  const [after] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().membership.findMany({
    where: { workspaceId: actor.workspaceId, user: { email: { gt: after } } },
    include: { user: true },
    orderBy: { user: { email: "asc" } },
    take: limit + 1,
  });
  const members = rows.map((row) => present(row, actor));
  return toPage(members, limit, ({ email }) => [email]);
}

/** Checks that the member can be given `role` (or none, to leave), and removes what the new role does not allow. */
async function prepareRoleChange(tx: Transaction, actor: Actor, userId: string, role?: Role): Promise<Row> {
  const { workspaceId } = actor;
  const member = await tx.membership.findFirst({ where: { workspaceId, userId }, include: { user: true } });
  if (!member) throw notFound("member");
  requireOwnerForOwners(actor, member.role, role);
  const steppingDown = member.role === "owner" && role !== "owner";
  if (steppingDown && (await tx.membership.count({ where: { workspaceId, role: "owner" } })) === 1)
    throw new ApiError("conflict", "A workspace needs an owner. Make someone else an owner first.");
  const keptRoles = role && atLeast(role, "admin") ? ROLES.filter((given) => atLeast(role, given)) : [];
  await withdrawInvitationsBy(tx, actor, { id: userId, name: member.user.email }, keptRoles);
  if (!role || !atLeast(role, "member")) {
    await dropPersonalDestination(tx, workspaceId, userId);
    await unassignProblemsOf(tx, actor, member.user, !role);
  }
  return member;
}

/** Deleted with the member role, because a viewer could not turn it off. */
async function dropPersonalDestination(tx: Transaction, workspaceId: string, ownerId: string): Promise<void> {
  const destination = await tx.destination.findFirst({ where: { workspaceId, ownerId }, select: { id: true } });
  if (!destination) return;
  await tx.notificationRule.deleteMany({ where: { destinationId: destination.id } });
  await tx.workspaceNotificationRule.deleteMany({ where: { destinationId: destination.id } });
  await tx.destination.deleteMany({ where: destination });
  signal("destinations", workspaceId, tx);
}

export function changeRole(caller: Actor, userId: string, role: Role): Promise<Member> {
  return withMembersLock(caller, "admin", async (tx, actor) => {
    const member = await prepareRoleChange(tx, actor, userId, role);
    await tx.membership.updateMany({ where: { workspaceId: actor.workspaceId, userId }, data: { role } });
    if (member.role !== role)
      await audit(
        tx,
        actor,
        "member.role_changed",
        `Changed ${member.user.email} from ${member.role} to ${role}`,
        userId,
      );
    return present({ ...member, role }, actor);
  });
}

function remove(caller: Actor, needed: Role, userId: string): Promise<{ ok: true }> {
  return withMembersLock(caller, needed, async (tx, actor) => {
    const { user, role } = await prepareRoleChange(tx, actor, userId);
    await tx.membership.deleteMany({ where: { workspaceId: actor.workspaceId, userId } });
    if (userId === actor.userId) await audit(tx, actor, "member.left", `${user.email} (${role}) left`, userId);
    else await audit(tx, actor, "member.removed", `Removed ${user.email} (${role})`, userId);
    return { ok: true };
  });
}

export function removeMember(actor: Actor, userId: string): Promise<{ ok: true }> {
  return remove(actor, "admin", userId);
}

export async function leaveWorkspace(
  { userId, name, address }: SessionUser,
  workspaceId: string,
): Promise<{ ok: true }> {
  const membership = await db().membership.findFirst({ where: { workspaceId, userId } });
  if (!membership) throw notFound("workspace");
  return remove({ workspaceId, userId, name, address, role: membership.role as Role }, "viewer", userId);
}

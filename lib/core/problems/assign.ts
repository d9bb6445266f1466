import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { lockWorkspace } from "@/lib/auth/members/lock.sql";
import { raiseEvents } from "@/lib/core/events/raise";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { ApiError, invalid } from "@/lib/shared/errors";
import { atLeast, type Role } from "@/lib/shared/model/roles";
import { getProblem, type PresentedDetail } from "./detail";
import {
  addComments,
  addToHistory,
  auditProblems,
  describeProblems,
  type NamedProblem,
  WITH_DOMAIN_NAME,
} from "./history";
import { problemLines } from "./message-lines";
import { nameOf } from "./read";
import type { assigneeSchema } from "./schemas";

const WITH_CONTACT = {
  user: { select: { name: true, email: true } },
  destination: { select: { id: true, enabled: true } },
  workspace: { select: { timeZone: true } },
} as const;
type Member = Prisma.MembershipGetPayload<{ include: typeof WITH_CONTACT }>;

interface Assignment {
  assigneeId: string | null;
  note?: string;
}

/** Everyone who can work on a problem, by name. */
export async function listAssignees({ workspaceId }: Actor): Promise<{ data: z.input<typeof assigneeSchema>[] }> {
  const members = await db().membership.findMany({ where: { workspaceId }, include: WITH_CONTACT });
  const data = members
    .filter(({ role }) => atLeast(role as Role, "member"))
    .map(({ userId, user, destination }) => ({
      id: userId,
      name: nameOf(user),
      email: user.email,
      destination: destination ? (destination.enabled ? "on" : "off") : "none",
    }));
  return { data: data.sort((a, b) => a.name.localeCompare(b.name)) };
}

async function findAssignee(tx: Transaction, workspaceId: string, userId: string): Promise<Member> {
  // So that they cannot leave before the assignment is stored.
  await lockWorkspace(tx, workspaceId);
  const member = await tx.membership.findFirst({ where: { workspaceId, userId }, include: WITH_CONTACT });
  if (!member) throw invalid({ assigneeId: "Must be the id of a member of this workspace, or null." });
  if (!atLeast(member.role as Role, "member"))
    throw invalid({ assigneeId: `${nameOf(member.user)} is a viewer, and cannot act on a problem.` });
  return member;
}

/** One message for all the problems, to the assignee alone. */
async function tellAssignee(
  tx: Transaction,
  actor: Actor,
  { userId, user, destination, workspace }: Member,
  problems: NamedProblem[],
  note: string | undefined,
): Promise<void> {
  if (!destination || userId === actor.userId) return;
  const only = problems.length === 1 ? problems[0] : undefined;
  // A message about one problem gets its deadline, advice and address from `problemIds`.
  const lines = only ? [] : problemLines(problems, problems.length, workspace.timeZone);
  const event = {
    workspaceId: actor.workspaceId,
    connectionId: null,
    provider: "herald",
    type: "herald.problem_assigned",
    dedupeKey: newId("evt"),
    category: "account",
    summary: `${actor.name} assigned ${describeProblems(problems)} to ${nameOf(user)}`,
    link: only ? undefined : "/problems?assigneeId=me",
  } as const;
  const details = note ? [{ label: "Note", value: note }, ...lines] : lines;
  await raiseEvents([{ ...event, details, problemIds: only && [only.id], onlyTo: [destination.id] }], tx);
}

/** Counts the problems that changed hands. Resolved ones are left as they are. */
export function assignProblems(
  actor: Actor,
  { ids, assigneeId, note }: Assignment & { ids: string[] },
): Promise<{ count: number }> {
  const { workspaceId } = actor;
  return withWorkspaceLock(workspaceId, async (tx) => {
    const member = assigneeId === null ? undefined : await findAssignee(tx, workspaceId, assigneeId);
    const chosen = await tx.problem.findMany({ where: { workspaceId, id: { in: ids } }, include: WITH_DOMAIN_NAME });
    const changes = (problem: NamedProblem): boolean => !problem.closedAt && problem.assigneeId !== assigneeId;
    const [changed, unchanged] = [chosen.filter(changes), chosen.filter((problem) => !changes(problem))];
    await addComments(tx, actor, unchanged, note);
    if (changed.length === 0) return { count: 0 };

    const assignee = member && nameOf(member.user);
    const action = member ? "assigned" : "unassigned";
    await tx.problem.updateMany({ where: { id: { in: changed.map(({ id }) => id) } }, data: { assigneeId } });
    await addToHistory(tx, actor, changed, { action, assignee, text: note });
    await auditProblems(tx, actor, `problem.${action}`, changed, (what) =>
      member ? `Assigned ${what} to ${member.user.email}` : `Unassigned ${what}`,
    );
    if (member) await tellAssignee(tx, actor, member, changed, note);
    return { count: changed.length };
  });
}

export async function updateProblem(actor: Actor, id: string, assignment: Assignment): Promise<PresentedDetail> {
  const { state, assigneeId } = await getProblem(actor, id);
  if (state === "closed" && assigneeId !== assignment.assigneeId)
    throw new ApiError("conflict", "That problem is resolved, so its assignee cannot be changed.");
  await assignProblems(actor, { ...assignment, ids: [id] });
  return getProblem(actor, id);
}

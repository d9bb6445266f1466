import type { Actor } from "@/lib/auth/actor";
import type { User } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";

/** Returns the problems of someone who can no longer act on them to the team, and says why in their histories. */
export async function unassignProblemsOf(tx: Transaction, actor: Actor, user: User, leaving: boolean): Promise<void> {
  const problems = await tx.problem.updateManyAndReturn({
    where: { workspaceId: actor.workspaceId, assigneeId: user.id },
    data: { assigneeId: null },
    select: { id: true, domainId: true, kind: true, closedAt: true },
  });
  if (problems.length === 0) return;
  const text = `${user.name ?? user.email} ${leaving ? "left the workspace" : "became a viewer"}.`;
  const entry = { action: "unassigned", text, author: actor.name, authorId: actor.userId };
  await tx.domainNote.createMany({
    data: problems
      .filter(({ closedAt }) => !closedAt)
      .map(({ id, domainId, kind }) => ({ ...entry, id: newId("note"), domainId, problemId: id, problemKind: kind })),
  });
  signal("domains", actor.workspaceId, tx);
}

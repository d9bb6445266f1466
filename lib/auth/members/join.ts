import { ApiError } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Invitation, User } from "@/lib/generated/prisma/client";
import type { Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { personOf } from "@/lib/auth/account/person";
import { lockWorkspace } from "@/lib/auth/rows.sql";

export function deadInvitation(): ApiError {
  return new ApiError("not_found", "This invitation has expired, been withdrawn or been used. Ask for a new one.");
}

/** Uses an invitation up, and makes the person a member. */
export async function join(tx: Transaction, invitation: Invitation, user: User, address: string): Promise<void> {
  const { workspaceId, role, hash, invitedBy } = invitation;
  await lockWorkspace(tx, workspaceId);
  const { count } = await tx.invitation.deleteMany({ where: { hash } });
  if (count === 0) throw deadInvitation();
  await tx.membership.create({ data: { workspaceId, userId: user.id, role } });
  const summary = `${user.email} joined as ${role}, invited by ${invitedBy}`;
  await audit(tx, { ...personOf(user, address), workspaceId }, "member.joined", summary, user.id);
  signal("people", workspaceId, tx);
}

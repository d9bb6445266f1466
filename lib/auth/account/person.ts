import type { Transaction } from "@/lib/infra/db/transaction";
import { audit } from "@/lib/auth/audit/write";
import type { User } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";

/** Someone acting on their own account, which belongs to no one workspace. */
export interface Person {
  userId: string;
  name: string;
  address?: string;
}

export function personOf({ id, name, email }: User, address?: string): Person {
  return { userId: id, name: name ?? email, address };
}

/** Writes to the audit log of each workspace of an account, and has their live streams check who is listening. */
export async function auditAccount(
  tx: Transaction,
  person: Person,
  action: `${string}.${string}`,
  summary: string,
  by: Omit<Person, "userId"> = person,
): Promise<void> {
  for (const { workspaceId } of await tx.membership.findMany({ where: { userId: person.userId } })) {
    await audit(tx, { ...by, workspaceId }, action, summary, person.userId);
    signal("people", workspaceId, tx);
  }
}

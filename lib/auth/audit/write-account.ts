import type { Transaction } from "@/lib/infra/db/transaction";
import { audit } from "./write";
import type { User } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";

/** Someone acting on their own account, which belongs to no one workspace. */
export interface AccountActor {
  userId: string;
  name: string;
  address?: string;
}

export function asAccountActor({ id, name, email }: User, address?: string): AccountActor {
  return { userId: id, name: name ?? email, address };
}

/** Writes to the audit log of each workspace of an account, and has their live streams check who is listening. */
export async function auditAccount(
  tx: Transaction,
  account: AccountActor,
  action: `${string}.${string}`,
  summary: string,
  by: Omit<AccountActor, "userId"> = account,
): Promise<void> {
  for (const { workspaceId } of await tx.membership.findMany({ where: { userId: account.userId } })) {
    await audit(tx, { ...by, workspaceId }, action, summary, account.userId);
    signal("people", workspaceId, tx);
  }
}

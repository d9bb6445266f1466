import type { Transaction } from "@/lib/infra/db/transaction";

/** Makes changes to a workspace's people take turns, until the transaction ends. */
export async function lockWorkspace(tx: Transaction, workspaceId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Workspace" WHERE id = ${workspaceId} FOR NO KEY UPDATE`;
}

/** True for only one of several transactions that try the same code. */
export async function dropRecoveryHash(tx: Transaction, userId: string, hash: string): Promise<boolean> {
  const count = await tx.$executeRaw`
    UPDATE "User" SET "recoveryHashes" = array_remove("recoveryHashes", ${hash})
    WHERE id = ${userId} AND ${hash} = ANY("recoveryHashes")`;
  return count > 0;
}

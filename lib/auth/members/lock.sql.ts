import type { Transaction } from "@/lib/infra/db/transaction";

/** Serialises changes to a workspace's members. NO KEY lets other transactions still add rows that refer to it. */
export async function lockWorkspace(tx: Transaction, workspaceId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Workspace" WHERE id = ${workspaceId} FOR NO KEY UPDATE`;
}

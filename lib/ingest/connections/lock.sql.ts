import type { Transaction } from "@/lib/infra/db/transaction";

/** Makes other updates of the connection wait for the commit. Messages and events can still be added to it. */
export async function lockConnection(tx: Transaction, workspaceId: string, id: string): Promise<void> {
  await tx.query(`SELECT FROM "Connection" WHERE id = $1 AND "workspaceId" = $2 FOR NO KEY UPDATE`, [id, workspaceId]);
}

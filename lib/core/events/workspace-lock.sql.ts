import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";

/**
 * A transaction during which nothing else records an event of the workspace, for events that are raised on the
 * strength of domain state. It takes the lock of `reservePositions` before that state is read.
 */
export function withWorkspaceLock<Result>(
  workspaceId: string,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  return inTransaction(async (tx) => {
    await tx.query(
      `INSERT INTO "EventSequence" AS sequence ("workspaceId", last) VALUES ($1, 0)
       ON CONFLICT ("workspaceId") DO UPDATE SET last = sequence.last`,
      [workspaceId],
    );
    return work(tx);
  });
}

import type { Transaction } from "@/lib/infra/db/transaction";

/** Serialises changes to the settings of one connection, or of one workspace, until the transaction ends. */
export async function lockRules(tx: Transaction, scopeId: string): Promise<void> {
  await tx.query(`SELECT pg_advisory_xact_lock(hashtextextended($1, 0))`, [`notification rules ${scopeId}`]);
}

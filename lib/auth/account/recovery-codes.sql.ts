import type { Transaction } from "@/lib/infra/db/transaction";

/** Uses a recovery code up. If several transactions try the same code, only one gets true. */
export async function dropRecoveryHash(tx: Transaction, userId: string, hash: string): Promise<boolean> {
  const count = await tx.$executeRaw`
    UPDATE "User" SET "recoveryHashes" = array_remove("recoveryHashes", ${hash})
    WHERE id = ${userId} AND ${hash} = ANY("recoveryHashes")`;
  return count > 0;
}

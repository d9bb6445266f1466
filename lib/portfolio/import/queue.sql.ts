import type { Transaction } from "@/lib/infra/db/transaction";
import type { ImportRow } from "@/lib/shared/model/imports";

/** False while another transaction is queueing an import for the workspace. The lock lasts until the commit. */
export async function tryImportLock(tx: Transaction, workspaceId: string): Promise<boolean> {
  const [{ locked }] = await tx.$queryRaw<[{ locked: boolean }]>`
    SELECT pg_try_advisory_xact_lock(hashtextextended(${`import ${workspaceId}`}, 0)) AS locked`;
  return locked;
}

/** `number` puts an import's parts in order. */
export async function insertPart(tx: Transaction, importId: string, number: number, rows: ImportRow[]): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "ImportPart" ("importId", number, rows) VALUES (${importId}, ${number}, ${JSON.stringify(rows)}::jsonb)`;
}

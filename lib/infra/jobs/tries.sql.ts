import { pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";

/** Work that this process survived, but could not mark as ended because the database was away. */
const uncleared = new Set<string>();

/**
 * Counts a try of each piece of work, before it begins. It commits at once, outside any transaction, so the count is
 * still there if the work kills the process. Nothing is lost with a count, so it does not wait for the disk.
 */
export async function countTries(keys: readonly string[]): Promise<void> {
  await pool().query(
    `INSERT INTO "WorkTry" AS try (key)
     SELECT key FROM unnest($1::text[]) AS key, set_config('synchronous_commit', 'off', true)
     ON CONFLICT (key) DO UPDATE SET count = try.count + 1, "startedAt" = now()`,
    [keys],
  );
}

const CLEAR = `DELETE FROM "WorkTry" WHERE key = ANY($1)`;

/** Marks work as ended, with the commit of its results. */
export function queueClearTries(tx: Transaction, keys: readonly string[]): void {
  tx.queueWrite(CLEAR, [keys]);
}

/**
 * Marks work as ended, whether it succeeded or threw. Never throws: what cannot be cleared is cleared by the next call.
 * So call it with no keys before reading counts, or an outage of the database would pass for a crash.
 */
export async function clearTries(keys: readonly string[] = []): Promise<void> {
  for (const key of keys) uncleared.add(key);
  if (uncleared.size === 0) return;
  const all = [...uncleared];
  try {
    await pool().query(CLEAR, [all]);
    for (const key of all) uncleared.delete(key);
  } catch {
    // The caller's next statement reports the outage.
  }
}

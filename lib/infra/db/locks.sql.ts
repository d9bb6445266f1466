import type pg from "pg";
import { inClientTransaction, liftTimeLimits } from "./session.sql";

/** Keys of the advisory locks that processes and commands agree on. */
export const LOCKS = { embeddedOwner: 7_264_001, schema: 7_264_002, running: 7_264_003 } as const;

type Mode = "exclusive" | "shared";
const SUFFIX = { exclusive: "", shared: "_shared" };

/** Takes a lock for as long as the connection lasts, unless another connection holds it. */
export async function tryLock(client: pg.ClientBase, key: number): Promise<boolean> {
  const { rows } = await client.query<{ taken: boolean }>("SELECT pg_try_advisory_lock($1) AS taken", [key]);
  return rows[0]?.taken ?? false;
}

/** Takes a lock for as long as the connection lasts. It waits with no time limit, as the holder may be restoring. */
export function waitForLock(client: pg.ClientBase, key: number, mode: Mode): Promise<void> {
  return inClientTransaction(client, async () => {
    await liftTimeLimits(client);
    await client.query(`SELECT pg_advisory_lock${SUFFIX[mode]}($1)`, [key]);
  });
}

export async function withLock<T>(client: pg.ClientBase, key: number, mode: Mode, work: () => Promise<T>): Promise<T> {
  await waitForLock(client, key, mode);
  try {
    return await work();
  } finally {
    // This fails only if the connection is lost, which releases the lock too.
    await client.query(`SELECT pg_advisory_unlock${SUFFIX[mode]}($1)`, [key]).catch(() => undefined);
  }
}

import { randomUUID } from "node:crypto";
import { pool } from "@/lib/infra/db/database";
import { SECOND } from "@/lib/shared/text/dates";

const LEASE_SECONDS = 10;
const RENEW_MS = 2 * SECOND;

async function take(name: string, holder: string): Promise<boolean> {
  const { rowCount } = await pool().query(
    `INSERT INTO "Lease" AS lease (name, holder, until) VALUES ($1, $2, now() + make_interval(secs => $3))
     ON CONFLICT (name) DO UPDATE SET holder = $2, until = excluded.until WHERE lease.until < now() OR lease.holder = $2`,
    [name, holder, LEASE_SECONDS],
  );
  return rowCount === 1;
}

/**
 * Runs `work` unless some process is running work of this name; then it gives undefined.
 * `lost` aborts if the lease could not be renewed: long work should check it between steps.
 */
export async function withLease<Result>(
  name: string,
  work: (lost: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  const holder = randomUUID();
  if (!(await take(name, holder))) return undefined;
  const lost = new AbortController();
  let renewal: Promise<unknown> = Promise.resolve();
  const timer = setInterval(() => {
    renewal = take(name, holder).then(
      (held) => held || lost.abort(),
      () => lost.abort(),
    );
  }, RENEW_MS);
  try {
    return await work(lost.signal);
  } finally {
    clearInterval(timer);
    await renewal;
    // Left behind, it lapses by itself.
    await pool()
      .query(`DELETE FROM "Lease" WHERE name = $1 AND holder = $2`, [name, holder])
      .catch(() => undefined);
  }
}

import { pool } from "@/lib/infra/db/database";

const LEASE_SECONDS = 10;

/** Takes the lease if it is free or has expired, or renews it if `holder` has it already. */
export async function takeLease(name: string, holder: string): Promise<boolean> {
  const { rowCount } = await pool().query(
    `INSERT INTO "Lease" AS lease (name, holder, until) VALUES ($1, $2, now() + make_interval(secs => $3))
     ON CONFLICT (name) DO UPDATE SET holder = $2, until = excluded.until WHERE lease.until < now() OR lease.holder = $2`,
    [name, holder, LEASE_SECONDS],
  );
  return rowCount === 1;
}

export async function releaseLease(name: string, holder: string): Promise<void> {
  await pool().query(`DELETE FROM "Lease" WHERE name = $1 AND holder = $2`, [name, holder]);
}

import { pool } from "@/lib/infra/db/database";
import { HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";

/** The gap between one request to a server and the next. */
export const PACE = SECOND;
/** Longer than a request can take, so it only matters when a worker is killed. */
const LONGEST_TURN = 25 * SECOND;
/** One failure may be about the domain. From the second in a row, the pause doubles from a minute up to an hour. */
const FAILURE_PAUSE = `now() + least(${MINUTE} * 2 ^ least(failures - 1, 10), ${HOUR}) * interval '1 ms'`;

export type Turn = { taken: true } | { taken: false; pausedUntil: Date | null };

/** Takes the one turn to ask `host`, unless another request has it, the last was too recent, or the host is paused. */
export async function takeTurn(host: string): Promise<Turn> {
  const taken = await pool().query(
    `INSERT INTO "RegistryHost" AS h (host, "nextAt") VALUES ($1, now() + $2 * interval '1 ms')
     ON CONFLICT (host) DO UPDATE SET "nextAt" = excluded."nextAt"
     WHERE h."nextAt" <= now() AND h."pausedUntil" > now() IS NOT TRUE`,
    [host, LONGEST_TURN],
  );
  if (taken.rowCount) return { taken: true };
  const { rows } = await pool().query<{ pausedUntil: Date }>(
    `SELECT "pausedUntil" FROM "RegistryHost" WHERE host = $1 AND "pausedUntil" > now()`,
    [host],
  );
  return { taken: false, pausedUntil: rows[0]?.pausedUntil ?? null };
}

/** `pauseMs` is a wait that the server asked for. */
export async function endTurn(host: string, { failed, pauseMs }: { failed: boolean; pauseMs?: number }): Promise<void> {
  await pool().query(
    `UPDATE "RegistryHost" SET "nextAt" = now() + ${PACE} * interval '1 ms', failures = CASE WHEN $2 THEN failures + 1 ELSE 0 END,
       "pausedUntil" = coalesce(now() + $3 * interval '1 ms', CASE WHEN $2 AND failures > 0 THEN ${FAILURE_PAUSE} END)
     WHERE host = $1`,
    [host, failed, pauseMs],
  );
}

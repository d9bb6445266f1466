import type { Pace, SharedPace } from "@/lib/delivery/channels/types";
import { pool } from "@/lib/infra/db/database";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { SECOND } from "@/lib/shared/text/dates";

/** The time between messages once the burst is used. A burst and a whole period of these together equal the limit. */
export function intervalMs({ messages, seconds, burst }: Pace): number {
  return Math.ceil((seconds * SECOND) / (messages - burst));
}

/**
 * Takes the allowance for one message and gives 0, or gives how long to wait before asking again.
 *
 * This is a token bucket stored as one time, `fullAt`, which each message moves one interval later. A message may go
 * while that time is less than a burst's intervals away. It is in the database, so it holds across workers and restarts.
 */
export async function takeAllowance({ key, pace }: SharedPace, now: Date = new Date()): Promise<number> {
  const interval = intervalMs(pace);
  const latest = new Date(now.getTime() + (pace.burst - 1) * interval);
  const { rows } = await pool().query<{ taken: boolean; fullAt: Date | null }>(
    `WITH taken AS (
       INSERT INTO "SendPace" AS pace (key, "fullAt") VALUES ($1, $2::timestamptz + $3::interval)
       ON CONFLICT (key) DO UPDATE SET "fullAt" = greatest(pace."fullAt", $2) + $3::interval WHERE pace."fullAt" <= $4
       RETURNING key),
     swept AS (
       DELETE FROM "SendPace" WHERE key IN (
         SELECT key FROM "SendPace" WHERE key <> $1 AND "fullAt" < now() - interval '1 day' FOR UPDATE SKIP LOCKED))
     SELECT EXISTS (SELECT FROM taken) AS taken, (SELECT "fullAt" FROM "SendPace" WHERE key = $1) AS "fullAt"`,
    [sha256(key), now, `${interval} milliseconds`, latest],
  );
  const [row] = rows;
  return row?.taken ? 0 : Math.max((row?.fullAt ?? now).getTime() - latest.getTime(), 1);
}

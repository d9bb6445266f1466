import { MESSAGE_SOURCES } from "@/lib/shared/model/events";
import { ACK_IS_DUE } from "@/lib/ingest/polling/items.sql";
import { leaseOf } from "@/lib/ingest/polling/poll-run";
import { pool } from "@/lib/infra/db/database";

/** This many refused webhooks, with no good one after the first of them, are a run. */
export const REFUSALS_IN_A_RUN = 3;
const HABIT_DAYS = 60;

/** What other tables say of a connection's health. */
export interface HealthInputs {
  lastEventAt: Date | null;
  failedAcks: number;
  ackError: string | null;
  /** Why the latest of a run of webhooks was refused. */
  refusal: string | null;
  mailboxError: string | null;
  /** A poll is running, or has ACKs to send that may bring unseen events into view. */
  moving: boolean;
  /** A poll or a message has been due for minutes, and no worker has taken it. */
  behind: boolean;
  alerts: Record<string, string>;
}

export async function loadHealthInputs(ids: readonly string[]): Promise<Map<string, HealthInputs>> {
  const { rows } = await pool().query<HealthInputs & { id: string }>(
    `WITH late AS (
       SELECT "connectionId" FROM "Message" WHERE status = 'pending' AND NOT history
         AND "dueAt" BETWEEN 'epoch'::timestamptz + interval '1 s' AND now() - interval '2 minutes' LIMIT 1000)
     SELECT connection.id, acks.*,
       (SELECT max("lastAt") FROM "TypeSeen" WHERE "connectionId" = connection.id AND type NOT LIKE 'herald.%') AS "lastEventAt",
       (SELECT "lastError" FROM "Mailbox" WHERE "connectionId" = connection.id AND "failingSince" IS NOT NULL) AS "mailboxError",
       (SELECT coalesce(json_object_agg(kind, cause), '{}') FROM "ConnectionAlert" WHERE "connectionId" = connection.id) AS alerts,
       CASE WHEN run.count = ${REFUSALS_IN_A_RUN} THEN CASE WHEN (
         SELECT id FROM "Message" WHERE "connectionId" = connection.id AND id > run.first
           AND source = 'webhook' AND status <> 'rejected' ORDER BY id LIMIT 1) IS NULL THEN run.cause END END AS refusal,
       lease.name IS NOT NULL OR connection.unseen > 0 AND EXISTS (
         SELECT FROM "QueueItem" AS item WHERE item."connectionId" = connection.id AND item.state = 'waiting'
           AND (item."readAt" IS NULL OR ${ACK_IS_DUE})) AS moving,
       lease.name IS NULL AND coalesce("nextPollAt", "changedAt") < now() - interval '2 minutes' AND "changedAt" < now() - interval '2 minutes'
         OR connection.id IN (SELECT * FROM late) AS behind
     FROM unnest($1::text[], $2::text[]) AS wanted(id, lease)
     JOIN "Connection" AS connection USING (id)
     LEFT JOIN "Lease" AS lease ON lease.name = wanted.lease AND lease.until > now(),
     LATERAL (
       SELECT count(*)::int AS "failedAcks", max("lastError") AS "ackError" FROM "QueueItem"
       WHERE "connectionId" = connection.id AND state = 'failed') AS acks,
     LATERAL (
       SELECT count(*), min(id) AS first, (array_agg(cause ORDER BY id DESC))[1] AS cause FROM (
         SELECT id, cause FROM "Message" WHERE "connectionId" = connection.id AND status = 'rejected'
           AND source = 'webhook' AND "receivedAt" > connection."changedAt"
         ORDER BY id DESC LIMIT ${REFUSALS_IN_A_RUN}) AS latest) AS run`,
    [ids, ids.map(leaseOf)],
  );
  return new Map(rows.map((row) => [row.id, row]));
}

/** Events from the provider since `from`, by connection and day joined by a space. */
export async function arrivalsOf(
  workspaceId: string,
  ids: readonly string[],
  from: string,
): Promise<Map<string, number>> {
  const { rows } = await pool().query<{ key: string; count: number }>(
    `SELECT "connectionId" || ' ' || to_char(slot, 'YYYY-MM-DD') AS key, sum(count)::int AS count FROM "EventCount"
     WHERE "workspaceId" = $1 AND "connectionId" = ANY($2) AND slot >= $3 GROUP BY 1`,
    [workspaceId, ids, from],
  );
  return new Map(rows.map(({ key, count }) => [key, count]));
}

/** The days, counted back from `last`, on which the provider sent something. */
export async function activeDays(connectionId: string, last: Date): Promise<number[]> {
  const { rows } = await pool().query<{ back: number }>(
    `SELECT back FROM generate_series(0, ${HABIT_DAYS - 1}) AS back, LATERAL (
       SELECT FROM "Event" WHERE "connectionId" = $1 AND source = ANY($3)
         AND "occurredAt" <= $2::timestamptz - make_interval(days => back)
         AND "occurredAt" > $2::timestamptz - make_interval(days => back + 1)
       ORDER BY "occurredAt" LIMIT 1) AS found
     ORDER BY back`,
    [connectionId, last, MESSAGE_SOURCES],
  );
  return rows.map(({ back }) => back);
}

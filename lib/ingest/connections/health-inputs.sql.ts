import { MESSAGE_SOURCES } from "@/lib/shared/model/events";
import { ACK_IS_DUE } from "@/lib/ingest/polling/items.sql";
import { pollLeaseName } from "@/lib/ingest/polling/poll-run";
import { pool } from "@/lib/infra/db/database";

/** This many refused webhooks, with no accepted one after the first of them, make a health issue. */
export const REFUSALS_IN_A_ROW = 3;
const HABIT_DAYS = 60;

/** What other tables say of a connection's health. */
export interface HealthInputs {
  lastEventAt: Date | null;
  failedAcks: number;
  ackError: string | null;
  /** Why the latest webhook was refused, if enough were refused in a row. */
  refusal: string | null;
  mailboxError: string | null;
  /** A poll is running, or has ACKs to send that may bring unseen events into view. */
  pollInProgress: boolean;
  /** A poll or a message has been due for minutes, and no worker has taken it. */
  workerBehind: boolean;
  /** The cause of each open alert, by its kind. */
  alerts: Record<string, string>;
}

/** For the connections `$1`, whose poll leases are named `$2`. */
const HEALTH_INPUTS = `
  -- Connections with news that has been due for two minutes. One search of the pending messages serves them all.
  -- A due time of 1970 only puts a message first in line, and says nothing of how long it has waited.
  WITH late AS (
    SELECT "connectionId" FROM "Message" WHERE status = 'pending' AND NOT history
      AND "dueAt" BETWEEN 'epoch'::timestamptz + interval '1 s' AND now() - interval '2 minutes' LIMIT 1000)
  SELECT connection.id, acks."failedAcks", acks."ackError",
    (SELECT max("lastAt") FROM "TypeSeen" WHERE "connectionId" = connection.id AND type NOT LIKE 'herald.%') AS "lastEventAt",
    (SELECT "lastError" FROM "Mailbox" WHERE "connectionId" = connection.id AND "failingSince" IS NOT NULL) AS "mailboxError",
    (SELECT coalesce(json_object_agg(kind, cause), '{}') FROM "ConnectionAlert" WHERE "connectionId" = connection.id) AS alerts,

    -- The latest refusals count only if no webhook was accepted after the first of them. The outer CASE keeps that
    -- search from running for the many connections that have too few refusals.
    CASE WHEN refused.count = ${REFUSALS_IN_A_ROW} THEN CASE WHEN (
      SELECT id FROM "Message" WHERE "connectionId" = connection.id AND id > refused.first
        AND source = 'webhook' AND status <> 'rejected' ORDER BY id LIMIT 1) IS NULL THEN refused.cause END END AS refusal,

    -- A poll is running, or the queue hides events and an item in front of them is about to be read or acknowledged.
    lease.name IS NOT NULL OR (connection.unseen > 0 AND EXISTS (
      SELECT FROM "QueueItem" AS item WHERE item."connectionId" = connection.id AND item.state = 'waiting'
        AND (item."readAt" IS NULL OR ${ACK_IS_DUE}))) AS "pollInProgress",

    -- No worker has started a poll that is two minutes overdue, or processed a message that is.
    (lease.name IS NULL AND coalesce("nextPollAt", "changedAt") < now() - interval '2 minutes'
        AND "changedAt" < now() - interval '2 minutes')
      OR connection.id IN (SELECT "connectionId" FROM late) AS "workerBehind"

  FROM unnest($1::text[], $2::text[]) AS wanted(id, lease)
  JOIN "Connection" AS connection USING (id)
  -- The poll's lease, which exists only while a poll runs.
  LEFT JOIN "Lease" AS lease ON lease.name = wanted.lease AND lease.until > now(),
  -- Provider ACKs that failed and wait for a retry.
  LATERAL (
    SELECT count(*)::int AS "failedAcks", max("lastError") AS "ackError" FROM "QueueItem"
    WHERE "connectionId" = connection.id AND state = 'failed') AS acks,
  -- The latest few webhooks refused since the settings last changed. Message ids sort by time.
  LATERAL (
    SELECT count(*), min(id) AS first, (array_agg(cause ORDER BY id DESC))[1] AS cause FROM (
      SELECT id, cause FROM "Message" WHERE "connectionId" = connection.id AND status = 'rejected'
        AND source = 'webhook' AND "receivedAt" > connection."changedAt"
      ORDER BY id DESC LIMIT ${REFUSALS_IN_A_ROW}) AS latest) AS refused`;

export async function loadHealthInputs(ids: readonly string[]): Promise<Map<string, HealthInputs>> {
  const { rows } = await pool().query<HealthInputs & { id: string }>(HEALTH_INPUTS, [ids, ids.map(pollLeaseName)]);
  return new Map(rows.map((row) => [row.id, row]));
}

/** Events from the provider since `from`, by connection and day joined by a space. */
export async function loadArrivals(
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
export async function loadActiveDays(connectionId: string, last: Date): Promise<number[]> {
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

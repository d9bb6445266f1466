import type pg from "pg";
import { MINUTE } from "@/lib/shared/text/dates";

/** What waits and what has failed, over the whole installation. Lags are in seconds. */
export interface Backlog {
  pendingMessages: number;
  messageLag: number;
  unreadableMessages: number;
  rejectedMessages: number;
  pendingDeliveries: number;
  deliveryLag: number;
  failedDeliveries: number;
  failingDestinations: number;
  failedProviderAcks: number;
  providerQueueDepth: number;
  pollLag: number;
}

function secondsSince(instant: string): string {
  return `greatest(extract(epoch FROM now() - ${instant}), 0)`;
}

const LIVE_CONNECTIONS = `"Connection" WHERE "deletedAt" IS NULL AND NOT paused`;

const QUERIES: Record<keyof Backlog, string> = {
  pendingMessages: `count(*) FROM "Message" WHERE status = 'pending'`,
  messageLag: `${secondsSince('min("dueAt")')} FROM "Message" WHERE status = 'pending' AND NOT history`,
  unreadableMessages: `count(*) FROM "Message" WHERE status = 'unreadable'`,
  rejectedMessages: `count(*) FROM "Message" WHERE status = 'rejected'`,
  pendingDeliveries: `count(*) FROM "Delivery" WHERE status = 'pending'`,
  deliveryLag: `${secondsSince('min("dueAt")')} FROM "Delivery"
    WHERE status = 'pending' AND "destinationId" IN (
      SELECT id FROM "Destination" WHERE enabled AND "failingSince" IS NULL AND ("heldUntil" > now()) IS NOT TRUE)`,
  failedDeliveries: `count(*) FROM "Delivery" WHERE status = 'failed' AND "destinationId" = ANY(ARRAY(SELECT id FROM "Destination"))`,
  failingDestinations: `count(*) FROM "Destination" WHERE "failingSince" IS NOT NULL`,
  failedProviderAcks: `count(*) FROM "QueueItem" WHERE state = 'failed'`,
  providerQueueDepth: `coalesce(sum("queueDepth"), 0) FROM ${LIVE_CONNECTIONS}`,
  pollLag: `${secondsSince('min("nextPollAt")')} FROM ${LIVE_CONNECTIONS}`,
};

export async function readBacklog(database: pg.Pool | pg.ClientBase): Promise<Backlog> {
  const columns = Object.entries(QUERIES).map(([name, query]) => `(SELECT ${query})::float8 AS "${name}"`);
  const { rows } = await database.query<Backlog>(`SELECT ${columns.join()}`);
  return rows[0] as Backlog;
}

/** The messages stored in the last five minutes. */
export async function readRecentArrivals(database: pg.Pool): Promise<{ provider: string; count: number }[]> {
  // A message's id begins with the time it was made, so this reads only the end of an index.
  const since = `msg_${(Date.now() - 5 * MINUTE).toString(16).padStart(12, "0")}`;
  const { rows } = await database.query<{ provider: string; count: number }>(
    `SELECT provider, sum((SELECT count(*) FROM "Message" WHERE "connectionId" = c.id AND id >= $1))::int AS count
     FROM "Connection" c WHERE "deletedAt" IS NULL GROUP BY provider`,
    [since],
  );
  return rows;
}

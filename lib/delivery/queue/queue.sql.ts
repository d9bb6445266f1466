import type { SentRequest } from "@/lib/delivery/channels/sent-request";
import { pool } from "@/lib/infra/db/database";
import type { Severity } from "@/lib/shared/model/events";
import { INBOX, type RoutingReason } from "@/lib/shared/model/routing";
import { PRIORITY, type DeliveryOrigin } from "@/lib/shared/model/deliveries";

export interface Claimed {
  id: string;
  origin: DeliveryOrigin;
  requestedBy: string | null;
  priority: number;
  attemptCount: number;
  createdAt: Date;
  /** Before this one. */
  unfinishedTries: number;
  eventId: string;
  severity: Severity;
  /** What routing decided for this destination when the event arrived. */
  reason: RoutingReason | null;
  /** A new assignment or morning message. As one line of a burst it would lose its note or its list. */
  sentAlone: boolean;
}

// Twice the longest that a request may take. A killed worker's deliveries are taken up again after it.
// An email may take longer, but the sender's lease on its destination keeps other workers away.
// From the third try the time varies, so that a harmless delivery does not keep running beside a fatal one.
const LEASE = `interval '30 seconds' * (1 + CASE WHEN "unfinishedTries" >= 2 THEN random() ELSE 0 END)`;

// Naming every priority lets the index skip the retries that are not due yet.
const DUE = `status = 'pending' AND priority IN (${Object.values(PRIORITY).join()}) AND "dueAt" <= now()::timestamptz(3)
  AND ("leaseUntil" IS NULL OR "leaseUntil" < now())`;

export async function destinationsWithWork(): Promise<string[]> {
  const { rows } = await pool().query<{ id: string }>(
    `SELECT id FROM "Destination" AS destination,
       LATERAL (SELECT FROM "Delivery" WHERE "destinationId" = destination.id AND ${DUE}
                ORDER BY priority, "dueAt" LIMIT 1) AS due
     WHERE "heldUntil" IS NULL OR "heldUntil" <= now()`,
  );
  return rows.map(({ id }) => id);
}

/**
 * Leases a destination's due deliveries: live news first, then in the order in which they fell due. It counts the try
 * before any of the event is read, so that a delivery that kills the process is still counted.
 */
export async function leaseDue(destinationId: string, limit: number): Promise<Claimed[]> {
  const { rows } = await pool().query<Claimed>(
    `WITH claimed AS (
       UPDATE "Delivery" SET "leaseUntil" = now() + ${LEASE}, "unfinishedTries" = "unfinishedTries" + 1
       WHERE id = ANY(ARRAY(
         SELECT id FROM "Delivery" WHERE "destinationId" = $1 AND ${DUE}
         ORDER BY priority, "dueAt", id LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED))
       RETURNING *)
     SELECT claimed.id, origin, "requestedBy", priority, "attemptCount", claimed."createdAt",
            "unfinishedTries" - 1 AS "unfinishedTries", "eventId", severity, routing ->> $1 AS reason,
            (origin = 'live' AND routing ->> '${INBOX}' = 'for_others') IS TRUE AS "sentAlone"
     FROM claimed JOIN "Event" AS event ON event.id = "eventId"
     ORDER BY priority, "dueAt", claimed.id`,
    [destinationId, limit],
  );
  return rows;
}

/** Releases deliveries that were claimed but not tried. */
export async function release(deliveries: readonly Claimed[]): Promise<void> {
  if (deliveries.length === 0) return;
  await pool().query(
    `UPDATE "Delivery" SET "leaseUntil" = NULL, "unfinishedTries" = greatest("unfinishedTries" - 1, 0) WHERE id = ANY($1)`,
    [deliveries.map(({ id }) => id)],
  );
}

export interface Settlement {
  id: string;
  status: "pending" | "succeeded" | "failed" | "skipped";
  dueAt?: Date;
  attemptId: string;
  at: Date;
  durationMs: number;
  statusCode?: number;
  reply?: string;
  error?: string;
  request?: SentRequest;
  requestAttemptId?: string;
  /** It has earlier attempts, whose copy of the request this one replaces. */
  retried: boolean;
}

/** Writes results and attempts in one statement. A delivery cancelled meanwhile changes only if it got through. */
export async function settle(settlements: readonly Settlement[]): Promise<void> {
  await pool().query(
    `WITH result AS (
       SELECT * FROM json_to_recordset($1) AS result(id text, status text, "dueAt" timestamptz, "attemptId" text,
         at timestamptz, "durationMs" int, "statusCode" int, reply text, error text, request json, "requestAttemptId" text)),
     replaced AS (UPDATE "Attempt" SET request = NULL WHERE "deliveryId" = ANY($3) AND request IS NOT NULL),
     settled AS (
       UPDATE "Delivery" AS delivery SET
         "leaseUntil" = NULL,
         "unfinishedTries" = 0,
         "attemptCount" = "attemptCount" + (result.status <> 'skipped')::int,
         "dueAt" = coalesce(result."dueAt", delivery."dueAt"),
         status = CASE WHEN delivery.status = 'pending' OR result.status = 'succeeded' THEN result.status ELSE delivery.status END,
         cause = CASE WHEN delivery.status = 'pending' OR result.status = 'succeeded' THEN result.error ELSE cause END,
         "finishedAt" = CASE WHEN result.status = 'pending' THEN "finishedAt" ELSE now() END
       FROM result WHERE delivery.id = result.id AND delivery.id = ANY($2)
       RETURNING result.*)
     INSERT INTO "Attempt" (id, "deliveryId", at, succeeded, "statusCode", "durationMs", reply, error, request, "requestAttemptId")
     SELECT "attemptId", id, at, status = 'succeeded', "statusCode", "durationMs", reply, error, request, "requestAttemptId"
     FROM settled WHERE status <> 'skipped'`,
    [
      JSON.stringify(settlements),
      settlements.map(({ id }) => id),
      settlements.filter(({ retried }) => retried).map(({ id }) => id),
    ],
  );
}

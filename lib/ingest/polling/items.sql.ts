import type { Connection } from "@/lib/generated/prisma/client";
import { storeMessages } from "@/lib/ingest/pipeline/store.sql";
import type { QueueItem } from "@/lib/providers/types";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { pool } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { storable } from "@/lib/shared/text/strings";

/** A little longer than Undo is offered, as a provider ACK cannot be taken back. */
const UNDO_SECONDS = 9;
const MAX_ID_LENGTH = 500;

/**
 * Whether `item`, of `connection`, may be taken off the provider's queue now. In manual mode it waits for its event's row
 * in the inbox, which is another event's if the two were merged.
 */
export const ACK_IS_DUE = `
  item.state <> 'done' AND (item."retryAt" IS NULL OR item."retryAt" <= now())
  AND (connection."ackMode" = 'auto' OR item."readAt" IS NOT NULL AND NOT EXISTS (
    SELECT FROM "Event" AS own JOIN "Event" AS event ON event.id = coalesce(own."mergedIntoId", own.id)
    WHERE own.id = item."eventId" AND event."inInbox"
      AND (event."acknowledgedAt" IS NULL OR event."acknowledgedAt" > now() - interval '${UNDO_SECONDS} seconds')))`;

/** An item with no usable id is known by its body. Nothing can be acknowledged for it. */
export function keyOf({ id, body }: QueueItem): string {
  return id && id.length <= MAX_ID_LENGTH && storable(id) === id ? id : `sha256:${sha256(body)}`;
}

/** Those of `items` that are not stored yet, each once. */
export async function notYetStored(connectionId: string, items: readonly QueueItem[]): Promise<QueueItem[]> {
  const byKey = new Map(items.map((item) => [keyOf(item), item]));
  const { rows } = await pool().query<{ externalId: string }>(
    `SELECT "externalId" FROM "QueueItem" WHERE "connectionId" = $1 AND "externalId" = ANY($2)`,
    [connectionId, [...byKey.keys()]],
  );
  for (const { externalId } of rows) byKey.delete(externalId);
  return [...byKey.values()];
}

/** Commits each item's message together with the row that allows its ACK. */
export async function storeItems(
  { id: connectionId, workspaceId }: Connection,
  items: readonly (QueueItem & { batchId?: string })[],
  state: "waiting" | "done",
  note?: string,
): Promise<void> {
  if (items.length === 0) return;
  await inTransaction(async (tx) => {
    const messageIds = await storeMessages(
      items.map(({ body, batchId }) => ({ workspaceId, connectionId, source: "poll", body, batchId, note })),
      tx,
    );
    await tx.query(
      `INSERT INTO "QueueItem" ("connectionId", "externalId", "messageId", state)
       SELECT $1, key, message, state FROM unnest($2::text[], $3::text[], $4::text[]) AS item(key, message, state)
       ON CONFLICT DO NOTHING`,
      [connectionId, items.map(keyOf), messageIds, items.map((item) => (keyOf(item) === item.id ? state : "done"))],
    );
  });
}

/** Follows the provider where it shows an acknowledged item as waiting, or a waiting one as acknowledged. */
export async function markItems(
  connectionId: string,
  ids: readonly string[],
  state: "waiting" | "done",
): Promise<number> {
  const { rowCount } = await pool().query(
    `UPDATE "QueueItem" SET state = $3, attempts = 0, "retryAt" = NULL, "lastError" = NULL
     WHERE "connectionId" = $1 AND "externalId" = ANY($2) AND (state = 'done') <> ($3 = 'done')`,
    [connectionId, ids, state],
  );
  return rowCount ?? 0;
}

export function idsOf(items: readonly QueueItem[]): string[] {
  return items.flatMap((item) => (keyOf(item) === item.id ? item.id : []));
}

export interface DueAck {
  id: string;
  attempts: number;
}

/** Oldest first. Retries come last and shuffled, so that a few that always fail cannot shut out the others. */
export async function dueAcks(connectionId: string, limit: number | null): Promise<DueAck[]> {
  const { rows } = await pool().query<DueAck>(
    `SELECT item."externalId" AS id, item.attempts
     FROM "QueueItem" AS item JOIN "Connection" AS connection ON connection.id = item."connectionId"
     WHERE connection.id = $1 AND ${ACK_IS_DUE}
     ORDER BY CASE WHEN item.attempts > 0 THEN random() END NULLS FIRST, item."messageId" LIMIT $2`,
    [connectionId, limit],
  );
  return rows;
}

export async function failAcks(
  connectionId: string,
  ids: readonly string[],
  error: string,
  retryAt: Date,
): Promise<void> {
  await pool().query(
    `UPDATE "QueueItem" SET state = 'failed', attempts = attempts + 1, "retryAt" = $3, "lastError" = $4
     WHERE "connectionId" = $1 AND "externalId" = ANY($2)`,
    [connectionId, ids, retryAt, storable(error)],
  );
}

/** Connections with a poll to make or, unless they are backing off, an ACK to send. */
export async function dueConnections(): Promise<string[]> {
  const { rows } = await pool().query<{ id: string }>(
    `SELECT id FROM "Connection" AS connection
     WHERE "deletedAt" IS NULL AND NOT paused AND (
       "pollRequested" OR "nextPollAt" IS NULL OR "nextPollAt" <= now()
       OR failures = 0 AND EXISTS (
         SELECT FROM "QueueItem" AS item WHERE item."connectionId" = connection.id AND ${ACK_IS_DUE}))`,
  );
  return rows.map(({ id }) => id);
}

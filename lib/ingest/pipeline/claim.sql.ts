import type { MessageSource } from "@/lib/shared/model/events";
import type { ProviderId } from "@/lib/shared/model/providers";
import type { Transaction } from "@/lib/infra/db/transaction";

export interface ClaimedMessage {
  id: string;
  workspaceId: string;
  connectionId: string;
  source: MessageSource;
  /** Encrypted. */
  body: Buffer;
  receivedAt: Date;
  sentAt: Date | null;
  history: boolean;
  /** History that still waits on the provider's queue. */
  queued: boolean;
  reprocess: "quiet" | "notify" | null;
  lookups: number;
  /** How many of its events earlier transactions have recorded. */
  eventsDone: number;
  /** How often in a row a process died while it had this message. */
  crashes: number;
}

export interface ClaimedConnection {
  id: string;
  name: string;
  provider: ProviderId;
  config: Buffer;
  ackMode: string;
  paused: boolean;
  deletedAt: Date | null;
  accountChangedAt: Date | null;
}

const BATCH_BYTES = 4 * 2 ** 20;
/** News, then what is being read again, then history. `DESC` puts nulls first, and an index has this order. */
const CLAIM_ORDER = `history, reprocess DESC, "dueAt", id`;

export interface Claim {
  limit: number;
  /** The id of the one message to take. */
  only?: string;
}

/** Locks the next pending messages. */
export async function claimMessages(tx: Transaction, { limit, only }: Claim): Promise<ClaimedMessage[]> {
  // Statistics taken before a backlog say that almost nothing is pending. PostgreSQL would then fetch and sort the whole
  // backlog for every batch, instead of reading the first rows of the index.
  tx.queueWrite("SET LOCAL enable_bitmapscan = off", []);
  const claimed = tx.query<ClaimedMessage>(
    `WITH locked AS (
       SELECT * FROM "Message" WHERE status = 'pending' AND "dueAt" <= clock_timestamp() + interval '1 ms' ${only ? "AND id = $1" : ""}
       ORDER BY ${CLAIM_ORDER} LIMIT ${limit} FOR NO KEY UPDATE SKIP LOCKED
     ), measured AS (
       SELECT *, sum(size) OVER (ORDER BY ${CLAIM_ORDER}) - size AS before FROM locked
     )
     SELECT id, "workspaceId", "connectionId", source, body, "receivedAt", "sentAt", history, reprocess, lookups, "eventsDone",
            coalesce((SELECT count FROM "WorkTry" WHERE key = measured.id), 0) AS crashes,
            history AND EXISTS (SELECT FROM "QueueItem" WHERE "messageId" = measured.id AND state <> 'done') AS queued
     FROM measured WHERE before < ${BATCH_BYTES}`,
    only ? [only] : [],
  );
  tx.queueWrite("SET LOCAL enable_bitmapscan = DEFAULT", []);
  return (await claimed).rows;
}

export async function loadConnections(
  tx: Transaction,
  messages: readonly ClaimedMessage[],
): Promise<Map<string, ClaimedConnection>> {
  const { rows } = await tx.query<ClaimedConnection>(
    `SELECT id, name, provider, config, "ackMode", paused, "deletedAt", "accountChangedAt" FROM "Connection" WHERE id = ANY($1)`,
    [[...new Set(messages.map(({ connectionId }) => connectionId))]],
  );
  return new Map(rows.map((row) => [row.id, row]));
}

export async function postponeMessages(
  tx: Transaction,
  ids: readonly string[],
  seconds: number,
  lookups: number = 0,
): Promise<void> {
  if (ids.length === 0) return;
  await tx.query(
    `UPDATE "Message" SET "dueAt" = now() + make_interval(secs => $2), lookups = lookups + $3 WHERE id = ANY($1)`,
    [ids, seconds, lookups],
  );
}

const EVENT_IDS_KEPT = 100;

export interface Settlement {
  id: string;
  source: MessageSource;
  cause?: string;
  eventIds: string[];
  newCount: number;
  repeatCount: number;
  failedCount: number;
  /** More of its events remain. It stays pending, behind the other messages. */
  unfinished: boolean;
}

/** Adds what each message contained to what earlier transactions recorded of it, and tells the queue items of polled ones which event they became. */
export function settleMessages(tx: Transaction, settlements: readonly Settlement[]): void {
  if (settlements.length === 0) return;
  tx.queueWrite(
    `UPDATE "Message" AS message
     SET status = CASE WHEN unfinished THEN 'pending' WHEN settled.cause IS NULL THEN 'processed' ELSE 'unreadable' END,
         cause = CASE WHEN NOT unfinished THEN settled.cause END,
         "eventIds" = (CASE WHEN "eventsDone" > 0 THEN message."eventIds" END || settled."eventIds")[:${EVENT_IDS_KEPT}],
         "newCount" = CASE WHEN "eventsDone" > 0 THEN message."newCount" ELSE 0 END + settled."newCount",
         "repeatCount" = CASE WHEN "eventsDone" > 0 THEN message."repeatCount" ELSE 0 END + settled."repeatCount",
         "failedCount" = settled."failedCount",
         "eventsDone" = CASE WHEN unfinished THEN "eventsDone" + settled."newCount" + settled."repeatCount" ELSE 0 END,
         "dueAt" = CASE WHEN unfinished THEN clock_timestamp() ELSE "dueAt" END,
         "processedAt" = CASE WHEN NOT unfinished THEN now() END,
         reprocess = CASE WHEN unfinished THEN reprocess END, lookups = 0
     FROM json_to_recordset($1) AS settled(
       id text, cause text, "eventIds" text[], "newCount" int, "repeatCount" int, "failedCount" int, unfinished boolean)
     WHERE message.id = settled.id AND message.id = ANY($2)`,
    [JSON.stringify(settlements), settlements.map(({ id }) => id)],
  );
  const polled = settlements.filter(({ source, unfinished }) => source === "poll" && !unfinished);
  if (polled.length === 0) return;
  tx.queueWrite(
    `UPDATE "QueueItem" SET "readAt" = now(), "eventId" = settled."eventId"
     FROM unnest($1::text[], $2::text[]) AS settled(id, "eventId") WHERE "messageId" = settled.id`,
    [polled.map(({ id }) => id), polled.map(({ eventIds }) => eventIds[0] ?? null)],
  );
}

import { MESSAGE_SOURCES } from "@/lib/shared/model/events";
import { pool } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal, type Topic } from "@/lib/infra/db/signals";
import type { RetentionSetting } from "./schemas";

const BATCH = 1000;

interface Rule {
  table: string;
  topic: Topic;
  /** Of the row `old`, in workspace `$1`: it is from before `$2`, and no pending delivery or provider ACK needs it. */
  expired: string;
  /** The column that leads the order in which an index gives the rows. */
  by: string;
}

const RULES: Record<RetentionSetting, Rule> = {
  messageDays: {
    table: "Message",
    topic: "messages",
    by: "id",
    // A pass-through delivery sends the message's own bytes, and a batch's summary counts its messages.
    expired: `old."workspaceId" = $1 AND old."receivedAt" < $2 AND old.status <> 'pending'
      AND NOT EXISTS (SELECT FROM "QueueItem" WHERE "messageId" = old.id AND state <> 'done')
      AND NOT EXISTS (SELECT FROM "MessageBatch" WHERE id = old."batchId" AND "summarisedAt" IS NULL)
      AND old.id NOT IN (
        SELECT event."messageId" FROM "Delivery" delivery JOIN "Event" event ON event.id = delivery."eventId"
        WHERE delivery.status = 'pending' AND delivery."workspaceId" = $1 AND event."messageId" IS NOT NULL)`,
  },
  attemptDays: {
    table: "Attempt",
    topic: "deliveries",
    by: "id",
    expired: `old.at < $2
      AND EXISTS (SELECT FROM "Delivery" WHERE id = old."deliveryId" AND "workspaceId" = $1 AND status <> 'pending')`,
  },
  eventDays: {
    table: "Event",
    topic: "events",
    by: `"occurredAt"`,
    expired: `old."workspaceId" = $1 AND old."occurredAt" < $2 AND old."receivedAt" < $2
      AND NOT EXISTS (SELECT FROM "Delivery" WHERE "eventId" = old.id AND status = 'pending')
      AND NOT EXISTS (SELECT FROM "QueueItem" WHERE "eventId" = old.id AND state <> 'done')
      AND NOT EXISTS (SELECT FROM "ConnectionAlert" WHERE "eventId" = old.id)`,
  },
};

export async function countExpired(
  kept: RetentionSetting,
  workspaceId: string,
  before: Date,
  most: number,
): Promise<number> {
  const { table, expired } = RULES[kept];
  const { rows } = await pool().query<{ count: number }>(
    `SELECT count(*)::int FROM (SELECT FROM "${table}" old WHERE ${expired} LIMIT $3) counted`,
    [workspaceId, before, most],
  );
  return rows[0]?.count ?? 0;
}

/** Timelines, holdings, problems and `EventKey` refer to events by id alone, and so outlive them. */
async function deleteEvents(tx: Transaction, deletion: string, values: unknown[]): Promise<void> {
  await tx.query(
    `WITH gone AS (${deletion} RETURNING provider, "connectionId", source, "occurredAt"),
     slots AS (
       SELECT date_bin('15 minutes', "occurredAt", 'epoch') AS slot, provider, "connectionId", count(*) AS count
       FROM gone WHERE source = ANY($${values.length + 1}) GROUP BY 1, 2, 3)
     MERGE INTO "EventCount" counted USING slots
       ON (counted."workspaceId", counted.slot, counted.provider, counted."connectionId")
        = ($1, slots.slot, slots.provider, slots."connectionId")
     WHEN MATCHED AND counted.count <= slots.count THEN DELETE
     WHEN MATCHED THEN UPDATE SET count = counted.count - slots.count`,
    [...values, MESSAGE_SOURCES],
  );
}

/** Removes one batch, from the place that the batch before gave. It gives undefined when there are no more. */
export async function purgeBatch(
  kept: RetentionSetting,
  workspaceId: string,
  before: Date,
  from?: unknown,
): Promise<unknown> {
  const { table, topic, expired, by } = RULES[kept];
  // The search can be long, so it holds no lock.
  const { rows } = await pool().query<{ id: string; place: unknown }>(
    `SELECT id, ${by} AS place FROM "${table}" old WHERE ${expired} ${from ? `AND ${by} >= $3` : ""}
     ORDER BY ${by} LIMIT ${BATCH}`,
    [workspaceId, before, ...(from ? [from] : [])],
  );
  if (rows.length === 0) return undefined;
  const ids = rows.map(({ id }) => id);
  await inTransaction(async (tx) => {
    const events = kept === "eventDays";
    // Serialised with recording, which changes the same counts.
    if (events) await tx.query(`SELECT FROM "EventSequence" WHERE "workspaceId" = $1 FOR UPDATE`, [workspaceId]);
    // Checked again once locked: a replay or a reprocess may have claimed a row since the search.
    await tx.query(`SELECT FROM "${table}" WHERE id = ANY($1) ORDER BY id FOR UPDATE`, [ids]);
    const deletion = `DELETE FROM "${table}" old WHERE id = ANY($3) AND ${expired}`;
    if (events) await deleteEvents(tx, deletion, [workspaceId, before, ids]);
    else await tx.query(deletion, [workspaceId, before, ids]);
    signal(topic, workspaceId, tx);
  });
  return rows.length === BATCH ? rows.at(-1)?.place : undefined;
}

/** Rows that count for nothing once their time has passed. Gives whether more may be left. */
export async function sweepLapsed(): Promise<boolean> {
  let more = false;
  for (const [table, key, lapsed] of [
    ["Session", "id", `"expiresAt" < now()`],
    ["RateLimit", "key", `expire < extract(epoch FROM now()) * 1000`],
    ["Lease", "name", `until < now() - interval '1 hour'`],
    ["WorkTry", "key", `"startedAt" < now() - interval '30 days'`],
  ] as const) {
    const { rowCount } = await pool().query(
      `DELETE FROM "${table}" WHERE ${key} IN
         (SELECT ${key} FROM "${table}" WHERE ${lapsed} LIMIT ${BATCH} FOR UPDATE SKIP LOCKED)`,
    );
    more ||= rowCount === BATCH;
  }
  return more;
}

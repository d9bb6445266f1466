import { pool } from "@/lib/infra/db/database";

const BATCH = 2000;

type Table =
  "Message" | "Event" | "QueueItem" | "DomainRef" | "EventCount" | "TypeSeen" | "MessageBatch" | "SearchWord";

/** Deletes a connection's rows a batch to a transaction, so that no lock is held for long. It ends early on `ended`. */
export async function deleteRows(
  table: Table,
  connectionId: string,
  ended: AbortSignal,
  only: string = "true",
): Promise<void> {
  const rows = `FROM "${table}" WHERE "connectionId" = $1 AND ${only}`;
  // A row that was updated meanwhile has moved and is missed, so the count deleted does not say when none are left.
  while ((await pool().query(`SELECT ${rows} LIMIT 1`, [connectionId])).rowCount) {
    ended.throwIfAborted();
    await pool().query(`DELETE FROM "${table}" WHERE ctid = ANY(ARRAY(SELECT ctid ${rows} LIMIT ${BATCH}))`, [
      connectionId,
    ]);
  }
}

/** In one pass, as keys have no index by event. Nothing else touches those of a deleted connection. */
export async function deleteEventKeys(connectionId: string): Promise<void> {
  await pool().query(`DELETE FROM "EventKey" USING "Event" WHERE "eventId" = "Event".id AND "connectionId" = $1`, [
    connectionId,
  ]);
}

import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { db, pool } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";

// Rows that exist only for the sake of events. They are found by their event being gone, so a crash between the two
// deletions leaves none behind.

const ITEMS_AT_ONCE = 5000;
const WORDS_AT_ONCE = 100;

/**
 * Of the next items of connection `$1` after the id `$2`, deletes those whose event is gone or, if they became no event,
 * whose message is. One whose provider ACK is still to be sent stays. A repeat is still known, by `EventKey`.
 */
const PURGE_ITEMS = `
  WITH next AS (
    SELECT "externalId" FROM "QueueItem" WHERE "connectionId" = $1 AND "externalId" > $2
    ORDER BY "externalId" LIMIT ${ITEMS_AT_ONCE}
  ), deleted AS (
    DELETE FROM "QueueItem" AS item
    WHERE "connectionId" = $1 AND "externalId" = ANY(ARRAY(SELECT "externalId" FROM next)) AND state = 'done'
      AND CASE WHEN "eventId" IS NULL THEN (SELECT id FROM "Message" WHERE id = item."messageId")
               ELSE (SELECT id FROM "Event" WHERE id = item."eventId") END IS NULL
  )
  SELECT max("externalId") AS last FROM next`;

export async function purgeQueueItems(workspaceId: string, stop?: AbortSignal): Promise<void> {
  for (const { id } of await db().connection.findMany({ where: { workspaceId }, select: { id: true } }))
    for (let after: string | null = ""; after !== null && !stop?.aborted;) {
      const { rows }: { rows: { last: string | null }[] } = await pool().query(PURGE_ITEMS, [id, after]);
      after = rows[0]?.last ?? null;
    }
}

/**
 * No event has the word `known`. Only the index of words answers that quickly for a rare word, so the other conditions
 * are written in a form that no index fits, and `preferWordIndex` rules out reading the whole table.
 */
const UNUSED = `(
  SELECT id FROM "Event" AS event WHERE event.words @> ARRAY[known.word]
    AND event."workspaceId" || ' ' || coalesce(event."connectionId", '') = known."workspaceId" || ' ' || known."connectionId"
  LIMIT 1) IS NULL`;

function preferWordIndex(tx: Transaction): void {
  tx.queueWrite("SET LOCAL enable_seqscan = off", []);
}

export async function purgeSearchWords(workspaceId: string, stop?: AbortSignal): Promise<void> {
  for (let after: string | undefined = ""; after !== undefined && !stop?.aborted;) {
    const from: string = after;
    const { rows } = await inTransaction((tx) => {
      preferWordIndex(tx);
      return tx.query<{ word: string; unused: boolean }>(
        `SELECT word, ${UNUSED} AS unused FROM "SearchWord" AS known WHERE "workspaceId" = $1 AND word IN (
           SELECT DISTINCT word FROM "SearchWord" WHERE "workspaceId" = $1 AND word > $2 ORDER BY word LIMIT ${WORDS_AT_ONCE})
         ORDER BY word`,
        [workspaceId, from],
      );
    });
    const unused = rows.filter((row) => row.unused).map(({ word }) => word);
    // Checked again under the lock, as an event that is being recorded counts on its words staying.
    if (unused.length > 0)
      await withWorkspaceLock(workspaceId, async (tx) => {
        preferWordIndex(tx);
        await tx.query(`DELETE FROM "SearchWord" AS known WHERE "workspaceId" = $1 AND word = ANY($2) AND ${UNUSED}`, [
          workspaceId,
          unused,
        ]);
      });
    after = rows.at(-1)?.word;
  }
}

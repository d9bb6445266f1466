import type { Transaction } from "@/lib/infra/db/transaction";
import { INBOX } from "@/lib/shared/model/routing";
import type { IdentifiedDraft } from "./draft";
import type { RoutedEvent } from "./happenings";

// An event can arrive first as history, in an upload or an old email, and then live. Dropping the live copy as a repeat
// would tell nobody of it, so that copy takes the stored event's place: the event is promoted.

/** 2 for news, 1 for history that has to enter the inbox, and 0 for other history. */
export function newsRank({ history, awaitsPerson }: IdentifiedDraft): number {
  return history ? Number(awaitsPerson ?? false) : 2;
}

/**
 * Of `repeats`, which have the ids of the events that they repeat, gives those that outrank an unacknowledged event. Each
 * such event now belongs to the repeat's message, and the caller has to record it again.
 */
export async function promoteEvents(tx: Transaction, repeats: readonly IdentifiedDraft[]): Promise<IdentifiedDraft[]> {
  const candidates = repeats.filter((event) => event.messageId && !event.reprocess && newsRank(event) > 0);
  if (candidates.length === 0) return [];
  const copies = candidates.map(({ id, messageId, source, receivedAt, history = false }) => ({
    id,
    messageId,
    source,
    receivedAt,
    history,
  }));
  const { rows } = await tx.query<{ id: string }>(
    `UPDATE "Event" AS event
     SET ("messageId", source, "receivedAt", history) = (copy."messageId", copy.source, copy."receivedAt", copy.history)
     FROM json_to_recordset($1) AS copy(id text, "messageId" text, source text, "receivedAt" timestamptz, history boolean)
     WHERE event.id = copy.id AND event.id = ANY($2) AND event.history AND event."acknowledgedAt" IS NULL
       AND NOT (copy.history AND event."inInbox")
     RETURNING event.id`,
    [JSON.stringify(copies), copies.map(({ id }) => id)],
  );
  const promoted = new Set(rows.map(({ id }) => id));
  return candidates.filter(({ id }) => promoted.has(id)).map((event) => ({ ...event, reprocess: "notify" }));
}

/** Stores who is told of promoted events. */
export function saveRouting(tx: Transaction, routed: readonly RoutedEvent[]): void {
  if (routed.length === 0) return;
  const rows = routed.map(({ event: { id }, routing, mergedIntoId }) => ({
    id,
    routing,
    mergedIntoId,
    inInbox: routing[INBOX] === "notified",
  }));
  tx.queueWrite(
    `UPDATE "Event" AS event SET (routing, "mergedIntoId", "inInbox") = (new.routing, new."mergedIntoId", new."inInbox")
     FROM json_to_recordset($1) AS new(id text, routing jsonb, "mergedIntoId" text, "inInbox" boolean)
     WHERE event.id = new.id AND event.id = ANY($2)`,
    [JSON.stringify(rows), rows.map(({ id }) => id)],
  );
}

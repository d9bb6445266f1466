import { columnList } from "@/lib/infra/db/columns";
import { INBOX } from "@/lib/shared/model/routing";
import type { Transaction } from "@/lib/infra/db/transaction";
import type { IdentifiedDraft } from "./draft";
import type { RoutedEvent } from "./happenings";
import { searchColumns } from "./search";
import { MESSAGE_SOURCES } from "@/lib/shared/model/events";

/**
 * Gives out positions for the feed. The rows stay locked until the commit, so recording is serialised within a workspace:
 * positions rise in commit order, and two workers cannot deadlock over its keys, domains or counts.
 */
export async function reservePositions(
  tx: Transaction,
  events: readonly IdentifiedDraft[],
): Promise<(workspaceId: string) => number> {
  const { rows } = await tx.query<{ workspaceId: string; last: string }>(
    `INSERT INTO "EventSequence" AS sequence ("workspaceId", last) SELECT id, $2 FROM unnest($1::text[]) AS id ORDER BY id
     ON CONFLICT ("workspaceId") DO UPDATE SET last = sequence.last + excluded.last RETURNING "workspaceId", last`,
    [[...new Set(events.map(({ workspaceId }) => workspaceId))], events.length],
  );
  const used = new Map(rows.map(({ workspaceId, last }) => [workspaceId, Number(last) - events.length]));
  return (workspaceId) => {
    const position = (used.get(workspaceId) ?? 0) + 1;
    used.set(workspaceId, position);
    return position;
  };
}

/** By key, the id of the event that holds it: the first of `events` to have it, or one stored earlier. */
export async function claimKeys(
  tx: Transaction,
  events: readonly { id: string; key: string }[],
): Promise<Map<string, string>> {
  const owners = new Map(events.toReversed().map(({ key, id }) => [key, id]));
  // The SELECT does not see the rows that the INSERT adds, so it gives just the keys held before.
  const { rows } = await tx.query<{ key: string; eventId: string }>(
    `WITH added AS (INSERT INTO "EventKey" (key, "eventId") SELECT * FROM unnest($1::uuid[], $2::text[]) ON CONFLICT DO NOTHING)
     SELECT replace(key::text, '-', '') AS key, "eventId" FROM "EventKey" WHERE key = ANY($1)`,
    [[...owners.keys()], [...owners.values()]],
  );
  for (const { key, eventId } of rows) owners.set(key, eventId);
  return owners;
}

interface Content extends Record<string, unknown> {
  workspaceId: string;
  connectionId: string | null;
  words: string[];
}

function addWords(tx: Transaction, events: readonly Content[]): void {
  const distinct = new Map<string, object>();
  for (const { workspaceId, connectionId, words } of events) {
    for (const word of words)
      distinct.set(`${connectionId ?? workspaceId} ${word}`, { workspaceId, word, connectionId: connectionId ?? "" });
  }
  tx.queueWrite(
    `INSERT INTO "SearchWord" ("workspaceId", word, "connectionId")
     SELECT "workspaceId", word, "connectionId" FROM json_populate_recordset(NULL::"SearchWord", $1) ON CONFLICT DO NOTHING`,
    [JSON.stringify([...distinct.values()])],
  );
}

function contentOf(event: IdentifiedDraft): Content {
  const { id, messageId, externalId, type, category, outcome, severity, summary, domains, occurredAt, facts, details } =
    event;
  return {
    id,
    workspaceId: event.workspaceId,
    connectionId: event.connectionId,
    messageId,
    externalId,
    type,
    category,
    outcome,
    severity,
    summary,
    domains,
    occurredAt,
    facts,
    details,
    payload: event.payload ?? {},
    ...searchColumns(event),
  };
}

const CONTENT = [
  "externalId",
  "type",
  "category",
  "outcome",
  "severity",
  "summary",
  "domains",
  "occurredAt",
  "facts",
  "details",
  "payload",
  "words",
  "search",
];
const ORIGIN = ["id", "workspaceId", "position", "connectionId", "messageId", "provider", "source", "receivedAt"];
const NEW_EVENT = columnList([...ORIGIN, ...CONTENT, "history", "inInbox", "routing", "mergedIntoId", "link"]);

export function insertEvents(
  tx: Transaction,
  routed: readonly RoutedEvent[],
  nextPosition: (workspaceId: string) => number,
): void {
  if (routed.length === 0) return;
  const rows = routed.map(({ event, routing, mergedIntoId }) =>
    Object.assign(contentOf(event), {
      position: nextPosition(event.workspaceId),
      provider: event.provider,
      source: event.source,
      receivedAt: event.receivedAt,
      history: event.history ?? false,
      inInbox: routing[INBOX] === "notified",
      routing,
      mergedIntoId,
      link: event.link,
    }),
  );
  tx.queueWrite(
    `INSERT INTO "Event" (${NEW_EVENT}) SELECT ${NEW_EVENT} FROM json_populate_recordset(NULL::"Event", $1)`,
    [JSON.stringify(rows)],
  );
  addWords(tx, rows);
}

/** Rewrites events that were read again from the message that they came from. It gives each with its former time. */
export async function replaceEvents(
  tx: Transaction,
  events: readonly IdentifiedDraft[],
): Promise<{ event: IdentifiedDraft; occurredAt: Date }[]> {
  if (events.length === 0) return [];
  const contents = events.map(contentOf);
  addWords(tx, contents);
  const { rows } = await tx.query<{ id: string; messageId: string; occurredAt: Date }>(
    `UPDATE "Event" AS event
     SET (${columnList(CONTENT)}) = (${columnList(CONTENT, "new")})
     FROM json_populate_recordset(NULL::"Event", $1) AS new JOIN "Event" AS old USING (id, "messageId")
     WHERE event.id = new.id RETURNING old.id, old."messageId", old."occurredAt"`,
    [JSON.stringify(contents)],
  );
  return rows.flatMap(({ id, messageId, occurredAt }) => {
    const event = events.find((candidate) => candidate.id === id && candidate.messageId === messageId);
    return event ? [{ event, occurredAt }] : [];
  });
}

/** Keeps the roll-ups behind charts and "last received" in step. */
export function countEvents(
  tx: Transaction,
  added: readonly IdentifiedDraft[],
  removed: readonly IdentifiedDraft[],
): void {
  const rowsOf = (events: readonly IdentifiedDraft[], count: number): object[] =>
    events.map(({ workspaceId, provider, connectionId, source, type, occurredAt, receivedAt, history }) => ({
      source,
      workspaceId,
      provider,
      connectionId,
      type,
      occurredAt,
      count,
      seenAt: history ? occurredAt : receivedAt,
    }));
  tx.queueWrite(
    `WITH event AS (
       SELECT * FROM json_to_recordset($1) AS event(
         "workspaceId" text, provider text, "connectionId" text, source text, type text,
         "occurredAt" timestamptz, "seenAt" timestamptz, count int)
     ), seen AS (
       INSERT INTO "TypeSeen" AS seen ("connectionId", type, "lastAt")
       SELECT "connectionId", type, max("seenAt") FROM event WHERE "connectionId" IS NOT NULL GROUP BY 1, 2
       ON CONFLICT ("connectionId", type) DO UPDATE SET "lastAt" = greatest(seen."lastAt", excluded."lastAt")
     )
     INSERT INTO "EventCount" AS counted ("workspaceId", slot, provider, "connectionId", count)
     SELECT "workspaceId", date_bin('15 minutes', "occurredAt", 'epoch'), provider, "connectionId", sum(count)
     FROM event WHERE source = ANY($2) GROUP BY 1, 2, 3, 4
     ON CONFLICT ("workspaceId", slot, provider, "connectionId") DO UPDATE SET count = counted.count + excluded.count`,
    [JSON.stringify([...rowsOf(added, 1), ...rowsOf(removed, -1)]), MESSAGE_SOURCES],
  );
}

import type { z } from "zod";
import { pool } from "@/lib/infra/db/database";
import { TRACKED } from "./changes";
import type { DomainFacts } from "@/lib/shared/model/domains";
import type { timelineEventSchema } from "./schemas";
import { MOVE_WINDOW } from "@/lib/core/state/moves";

export interface EntryRow extends Omit<z.input<typeof timelineEventSchema>, "kind" | "changes" | "move"> {
  occurredAt: Date;
  tie: number;
  facts: DomainFacts | null;
  /** What its connection had last stated for the values that it states. */
  known: DomainFacts | null;
  /** The name of the connection that reported the other half of a transfer. */
  counterpart: string | null;
}

// One page of entries, with two look-ups for each:
// - `known`: for each tracked field that the entry states, the value that the same connection stated before it. This is
//   worked out on reading, since an event that arrives late changes the "before" of the one that follows it.
// - `counterpart`: for a completed transfer, the nearest opposite transfer at another connection within the move window.
//   Together they are a move between two of the workspace's own accounts.
const ENTRIES = `
  SELECT t.*, t."eventId" AS id, c.name AS "connectionName", e.id IS NULL AS purged, e."acknowledgedBy", e.note,
    (SELECT jsonb_object_agg(field, earlier.value) FROM unnest($7::text[]) AS field, LATERAL (
       SELECT p.facts -> field AS value FROM "TimelineEntry" p
       WHERE t.facts ? field AND p."domainId" = t."domainId" AND (p."occurredAt", p.tie) < (t."occurredAt", t.tie)
         AND p."connectionId" IS NOT DISTINCT FROM t."connectionId" AND p.facts ? field
         AND (p.source = 'registry') = (t.source = 'registry')
       ORDER BY p."occurredAt" DESC, p.tie DESC LIMIT 1) earlier) AS known,
    CASE WHEN t.category IN ('transfer_in', 'transfer_out') AND t.outcome = 'succeeded' THEN (
      SELECT other.name FROM "TimelineEntry" o JOIN "Connection" other ON other.id = o."connectionId"
      WHERE o."domainId" = t."domainId" AND o."connectionId" <> t."connectionId" AND o.outcome = 'succeeded'
        AND o.category = CASE t.category WHEN 'transfer_in' THEN 'transfer_out' ELSE 'transfer_in' END
        AND o."occurredAt" BETWEEN t."occurredAt" - $8::interval AND t."occurredAt" + $8::interval
        -- Two halves with a transfer the other way between them belong to different moves.
        AND NOT EXISTS (
          SELECT FROM "TimelineEntry" used
          WHERE used."domainId" = t."domainId" AND used.outcome = 'succeeded' AND used.category IN ('transfer_in', 'transfer_out')
            AND used."occurredAt" > least(o."occurredAt", t."occurredAt") AND used."occurredAt" < greatest(o."occurredAt", t."occurredAt")
            AND used.category <> CASE used."connectionId" WHEN t."connectionId" THEN t.category ELSE o.category END)
      ORDER BY abs(extract(epoch FROM o."occurredAt" - t."occurredAt")) LIMIT 1) END AS counterpart
  FROM (
    SELECT * FROM "TimelineEntry"
    WHERE "domainId" = $1 AND ($2::text IS NULL OR category = $2) AND ("occurredAt", tie, "eventId") < ($3, $4, $5)
    ORDER BY "occurredAt" DESC, tie DESC, "eventId" DESC LIMIT $6
  ) t
  LEFT JOIN "Event" e ON e.id = t."eventId"
  LEFT JOIN "Connection" c ON c.id = t."connectionId"
  ORDER BY t."occurredAt" DESC, t.tie DESC, t."eventId" DESC`;

/** A domain's events before a place in its timeline, newest first. */
export async function readEntries(
  domainId: string,
  category: string | undefined,
  before: [at: string, tie: number, id: string] | undefined,
  limit: number,
): Promise<EntryRow[]> {
  const place = before ?? ["infinity", 0, ""];
  const { rows } = await pool().query<EntryRow>(ENTRIES, [
    domainId,
    category,
    ...place,
    limit,
    TRACKED,
    `${MOVE_WINDOW} ms`,
  ]);
  return rows;
}

import { pool } from "@/lib/infra/db/database";
import { SEVERITIES } from "@/lib/shared/model/events";

const IS_NEWS = `type IN ('herald.problem_opened', 'herald.problem_worsened', 'herald.problem_resolved')`;

/** News of a problem belongs to the event that caused it or, where time alone did, to the moment it was found. */
function happeningOf(event: string): string {
  return `CASE WHEN ${event}.${IS_NEWS}
    THEN coalesce(${event}.payload ->> 'causeEventId', ${event}."occurredAt"::text) ELSE ${event}.id END`;
}

/**
 * For each of these events, the stored events that a person would get in its place. As in live routing, that is a more
 * severe event of the same happening, or an equal one recorded earlier; and for a reminder, that day's news of its problem.
 */
export async function findCarriers(eventIds: string[]): Promise<Map<string, string[]>> {
  if (eventIds.length === 0) return new Map();
  const { rows } = await pool().query<{ id: string; carrierIds: string[] }>(
    `SELECT event.id, array_agg(DISTINCT carrier.id) AS "carrierIds"
     FROM "ProblemEvent" AS own
       JOIN "Event" AS event ON event.id = own."eventId"
       JOIN "ProblemEvent" AS other ON other."problemId" = own."problemId"
       JOIN "Event" AS carrier ON carrier.id = other."eventId"
     WHERE own."eventId" = ANY($1) AND cardinality(event.domains) = 1
       AND (array_position($2, carrier.severity), -carrier.position) > (array_position($2, event.severity), -event.position)
       AND (${happeningOf("event")} = ${happeningOf("carrier")} OR
         (event.type = 'herald.expiry_reminder' AND carrier.${IS_NEWS}
           AND event."receivedAt" - carrier."receivedAt" BETWEEN '0' AND '20 hours'))
     GROUP BY event.id`,
    [[...new Set(eventIds)], SEVERITIES],
  );
  return new Map(rows.map(({ id, carrierIds }) => [id, carrierIds]));
}

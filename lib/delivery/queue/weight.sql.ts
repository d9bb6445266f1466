import { pool } from "@/lib/infra/db/database";

/** For one destination at one time. In memory it takes several times as much. */
const MAX_BYTES = 2_000_000;

const SUMMARY = `octet_length(details::text) + octet_length(facts::text) + octet_length(domains::text)`;
const PAYLOAD = `${SUMMARY} + octet_length(payload::text)`;

/** An event's bytes: without its payload, with it, or with the whole message that it came in as well. */
const WEIGHTS = {
  summary: SUMMARY,
  payload: PAYLOAD,
  message: `${PAYLOAD} + coalesce((SELECT octet_length(body) FROM "Message" WHERE id = event."messageId"), 0)`,
};

/** How many of these events, counted from the first, may be in memory together. The first always may. */
export async function countWithinWeight(eventIds: string[], part: keyof typeof WEIGHTS): Promise<number> {
  if (eventIds.length <= 1) return eventIds.length;
  // The running total is worked out row by row, so the events after the first one too many are never read.
  const { rows } = await pool().query<{ place: number }>(
    `SELECT place::int FROM (
       SELECT place, sum((SELECT ${WEIGHTS[part]} FROM "Event" AS event WHERE id = given."eventId"))
                       OVER (ORDER BY place ROWS UNBOUNDED PRECEDING) AS total
       FROM unnest($1::text[]) WITH ORDINALITY AS given("eventId", place)) AS running
     WHERE total > $2 LIMIT 1`,
    [eventIds, MAX_BYTES],
  );
  return rows[0] ? Math.max(rows[0].place - 1, 1) : eventIds.length;
}

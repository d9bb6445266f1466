import { pool } from "@/lib/infra/db/database";
import { PROBLEM_KINDS } from "@/lib/shared/model/problems";
import type { EventRow } from "./present";

const MAX_PROBLEMS = 20;

interface EventExtras {
  connectionName: string | null;
  providerAck: string;
  customer: string | null;
  problemIds: string[];
  notes: { id: string; text: string; author: string; createdAt: string }[];
}

/** What other tables know of each event, in the order given. */
export async function loadEventExtras(events: readonly EventRow[]): Promise<EventExtras[]> {
  const given = events.map(({ id, workspaceId, connectionId, externalId, domains }, place) => ({
    place,
    id,
    workspaceId,
    connectionId,
    externalId,
    name: domains[0],
  }));
  const { rows } = await pool().query<EventExtras>(
    `SELECT (SELECT name FROM "Connection" WHERE id = e."connectionId") AS "connectionName",
       coalesce((SELECT state FROM "QueueItem" WHERE ("connectionId", "externalId") = (e."connectionId", e."externalId")), 'none') AS "providerAck",
       (SELECT customer FROM "Domain" WHERE ("workspaceId", name) = (e."workspaceId", e.name)) AS customer,
       ARRAY(SELECT to_json(n) FROM "EventNote" n WHERE n."eventId" = e.id ORDER BY n."createdAt", n.id) AS notes,
       ARRAY(SELECT p.id FROM "ProblemEvent" link JOIN "Problem" p ON p.id = link."problemId" WHERE link."eventId" = e.id
             ORDER BY p."closedAt" IS NOT NULL, p.severity, array_position($2, p.kind), p.id LIMIT ${MAX_PROBLEMS}) AS "problemIds"
     FROM json_to_recordset($1) AS e(place int, id text, "workspaceId" text, "connectionId" text, "externalId" text, name text)
     ORDER BY place`,
    [JSON.stringify(given), PROBLEM_KINDS],
  );
  return rows;
}

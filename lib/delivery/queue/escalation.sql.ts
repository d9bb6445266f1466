import { IS_HANDLED } from "@/lib/core/problems/events.sql";
import type { Destination } from "@/lib/generated/prisma/client";
import { pool } from "@/lib/infra/db/database";

const BATCH = 1000;

/** Critical events received in the period that still wait for a person. What is not in the inbox waits for nobody. */
export async function findToEscalate({ id, workspaceId }: Destination, from: Date, to: Date): Promise<string[]> {
  const { rows } = await pool().query<{ id: string }>(
    `SELECT id FROM "Event" e
     WHERE "workspaceId" = $1 AND severity = 'critical' AND "acknowledgedAt" IS NULL AND "inInbox" AND NOT history
       AND "receivedAt" BETWEEN $3 AND $4 AND NOT ${IS_HANDLED}
       AND NOT EXISTS (SELECT FROM "Delivery" WHERE "eventId" = e.id AND "destinationId" = $2 AND origin = 'escalation')
     ORDER BY "occurredAt" LIMIT ${BATCH}`,
    [workspaceId, id, from, to],
  );
  return rows.map((row) => row.id);
}

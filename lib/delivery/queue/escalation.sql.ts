import { IS_HANDLED } from "@/lib/core/problems/events.sql";
import type { Destination } from "@/lib/generated/prisma/client";
import { pool } from "@/lib/infra/db/database";
import { ESCALATION_WITHDRAWN } from "@/lib/shared/model/deliveries";

const BATCH = 1000;

/** Critical events received in the period that still wait for a person. What is not in the inbox waits for nobody. */
export async function findToEscalate({ id, workspaceId }: Destination, from: Date, to: Date): Promise<string[]> {
  const { rows } = await pool().query<{ id: string }>(
    `SELECT id FROM "Event" e
     WHERE "workspaceId" = $1 AND severity = 'critical' AND "acknowledgedAt" IS NULL AND "inInbox" AND NOT history
       AND "receivedAt" BETWEEN $3 AND $4 AND NOT ${IS_HANDLED}
       AND NOT EXISTS (SELECT FROM "Delivery" WHERE "eventId" = e.id AND "destinationId" = $2 AND origin = 'escalation'
                       AND (status <> 'skipped' OR cause IS DISTINCT FROM $5))
     ORDER BY "occurredAt" LIMIT ${BATCH}`,
    [workspaceId, id, from, to, ESCALATION_WITHDRAWN],
  );
  return rows.map((row) => row.id);
}

/** Skips the escalations that still wait, as for a retry, though their events no longer do. Says whether there were any. */
export async function withdrawEscalations({ id }: Destination): Promise<boolean> {
  const { rowCount } = await pool().query(
    `UPDATE "Delivery" d SET status = 'skipped', cause = $2, "finishedAt" = now() FROM "Event" e
     WHERE d."destinationId" = $1 AND d.status = 'pending' AND d.origin = 'escalation' AND e.id = d."eventId"
       AND (d."leaseUntil" IS NULL OR d."leaseUntil" < now()) AND (e."acknowledgedAt" IS NOT NULL OR ${IS_HANDLED})`,
    [id, ESCALATION_WITHDRAWN],
  );
  return Boolean(rowCount);
}

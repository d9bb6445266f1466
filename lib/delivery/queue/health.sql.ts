import type { Destination } from "@/lib/generated/prisma/client";
import { pool } from "@/lib/infra/db/database";

/** Stores a destination's latest error, and gives when its failures began. Undefined if it is off or deleted. */
export async function markFailing(destinationId: string, error: string): Promise<Date | undefined> {
  const { rows } = await pool().query<{ failingSince: Date }>(
    `UPDATE "Destination" SET "failingSince" = coalesce("failingSince", now()), "lastError" = $2
     WHERE id = $1 AND enabled RETURNING "failingSince"`,
    [destinationId, error],
  );
  return rows[0]?.failingSince;
}

/**
 * After a refused login, makes every email destination on that mail server wait: those of this workspace if it has its
 * own server, or else those of every workspace that has none. They wait for as long as they have been failing, from a
 * minute up to an hour, so the wait doubles with each refusal.
 */
export async function pauseMailServer({ workspaceId }: Destination): Promise<void> {
  await pool().query(
    `WITH sharing AS (
       SELECT destination.id, enabled, "failingSince"
       FROM "Destination" AS destination JOIN "Workspace" AS workspace ON workspace.id = "workspaceId"
       WHERE kind = 'email' AND (workspace.id = $1 OR
         ("mailServer" IS NULL AND (SELECT "mailServer" IS NULL FROM "Workspace" WHERE id = $1))))
     UPDATE "Destination" SET "heldUntil" = now() + least(interval '1 hour', greatest(interval '1 minute',
       now() - (SELECT min("failingSince") FROM sharing WHERE enabled)))
     WHERE id IN (SELECT id FROM sharing)`,
    [workspaceId],
  );
}

import type { Workspace } from "@/lib/generated/prisma/client";
import type { ProviderId } from "@/lib/shared/model/providers";
import { pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";
import { addDays } from "@/lib/shared/text/dates";
import { type DueReminder, REMINDED_KINDS } from "./reminder";

export interface Day {
  workspace: Workspace;
  /** In the workspace's time zone. */
  today: string;
}

/** How long before its expiry a provider may want a domain renewed. */
const LONGEST_LEAD = 90;

/**
 * Reads only the deadlines within reach of an offset, by their index. A deadline that moves by a day is the same one,
 * stated in another time zone. A connection whose list or history is still coming in waits: its state is half known.
 * Work that has stopped holds nothing back: a pause, a sync that was cut off, or a message that waits for a name.
 */
const DUE = `
  FROM "Domain" d
  CROSS JOIN LATERAL (SELECT min(days) AS days FROM unnest($3::int[]) AS days WHERE days >= d.deadline::date - $2::text::date) due
  LEFT JOIN "Reminder" r ON r."domainId" = d.id
  WHERE d."workspaceId" = $1 AND d."inPortfolio" AND d.status NOT IN ('deleted', 'missing') AND d.deadline BETWEEN $4 AND $5
    AND (d.deadline >= $2 OR d."expiresOn" >= $2)
    AND (r.days IS NULL OR due.days < r.days OR d.deadline::date > r.deadline::date + 1)
    AND coalesce(d."connectionId", '') NOT IN (
      SELECT c.id FROM "Connection" c WHERE c."workspaceId" = $1 AND (c."deletedAt" IS NOT NULL
        OR NOT c.paused AND (
          c.id IN (SELECT "connectionId" FROM "DomainSync" WHERE phase = 'comparing' AND "startedAt" > now() - interval '1 hour')
          OR c.id IN (SELECT "connectionId" FROM "Message" WHERE status = 'pending' AND history AND lookups = 0))))`;

function valuesOf({ workspace: { id, reminderDays }, today }: Day): unknown[] {
  return [id, today, reminderDays, addDays(today, -LONGEST_LEAD), addDays(today, Math.max(...reminderDays))];
}

export interface DueGroup {
  connectionId: string | null;
  provider: ProviderId | null;
  /** Due because the domain or the offset is new, and not because the day has come. */
  backlog: boolean;
  domainIds: string[];
}

export async function dueGroups(day: Day): Promise<DueGroup[]> {
  const { timeZone, remindersChangedAt } = day.workspace;
  const { rows } = await pool().query<DueGroup>(
    `SELECT d."connectionId", CASE WHEN d."connectionId" IS NOT NULL THEN d.provider END AS provider,
       (greatest(d."createdAt", $6) AT TIME ZONE $7)::date >= d.deadline::date - due.days AS backlog,
       array_agg(d.id ORDER BY d.deadline, d.name) AS "domainIds"
     ${DUE} GROUP BY 1, 2, 3`,
    [...valuesOf(day), remindersChangedAt, timeZone],
  );
  return rows;
}

/** Those of the domains that are still due, which are marked as reminded. */
export async function claimDue(tx: Transaction, day: Day, domainIds: readonly string[]): Promise<DueReminder[]> {
  const { rows } = await tx.query<DueReminder>(
    `WITH claimed AS (
       SELECT d.id AS "domainId", d.name, d.deadline, d."expiresOn", d."renewBy",
         d."autoRenew", d.customer, due.days
       ${DUE} AND d.id = ANY($6)
     ), marked AS (
       INSERT INTO "Reminder" ("domainId", deadline, days) SELECT "domainId", deadline, days FROM claimed
       ON CONFLICT ("domainId") DO UPDATE SET deadline = excluded.deadline, days = excluded.days
     )
     SELECT claimed.*,
       (SELECT coalesce(json_agg(json_build_object('id', id, 'kind', kind, 'severity', severity,
          'handled', "dismissedAt" IS NOT NULL OR "snoozedUntil" > now() IS TRUE)), '[]')
        FROM "Problem" WHERE "domainId" = claimed."domainId" AND "closedAt" IS NULL AND kind = ANY($7)) AS problems,
       (SELECT e.routing FROM "Problem" p JOIN "ProblemEvent" link ON link."problemId" = p.id JOIN "Event" e ON e.id = link."eventId"
        WHERE p."domainId" = claimed."domainId" AND p."closedAt" IS NULL AND p.kind IN ('deadline_near', 'overdue')
          AND e.type IN ('herald.problem_opened', 'herald.problem_worsened') AND e."receivedAt" > now() - interval '20 hours'
        ORDER BY e.position DESC LIMIT 1) AS "alreadyTold"
     FROM claimed ORDER BY deadline, name`,
    [...valuesOf(day), domainIds, REMINDED_KINDS],
  );
  return rows;
}

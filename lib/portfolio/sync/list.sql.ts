import { HOLDING_COLUMNS } from "@/lib/core/state/domains.sql";
import { validFacts } from "@/lib/core/state/facts";
import type { ListedDomain } from "@/lib/providers/types";
import { pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";
import type { Comparison } from "./differences";

/** The holdings, as `h`, of connection $1 that its list should have and has not; see `belongsOnList`. */
const ABSENT = `
  FROM "Holding" h JOIN "Domain" d ON d.id = h."domainId"
  WHERE h."connectionId" = $1
    AND (h.status IN ('active', 'expired', 'suspended', 'transferring_out')
      OR (h.status = 'unknown' AND h."expiresOn" IS NOT NULL AND NOT h.marks ? 'orderFailed'))
    AND NOT EXISTS (SELECT FROM "ListedName" l WHERE l."connectionId" = $1 AND l.name = d.name AND NOT l.facts ? 'mention' OFFSET 0)`;

/**
 * Only the values that Herald tracks are kept, so nothing else that a list holds can reach the database. A name can be
 * listed twice, as registered and as a mirror, and the registration wins.
 */
export async function keepListed(connectionId: string, domains: readonly ListedDomain[]): Promise<void> {
  const mentionsFirst = domains.toSorted((a, b) => Number(!a.facts.mention) - Number(!b.facts.mention));
  const rows = new Map(mentionsFirst.map(({ name, facts }) => [name, { name, facts: validFacts(facts) }]));
  await pool().query(
    `INSERT INTO "ListedName" AS known ("connectionId", name, facts)
     SELECT $1, name, facts FROM jsonb_to_recordset($2) AS listed(name text, facts jsonb)
     ON CONFLICT ("connectionId", name) DO UPDATE SET facts = excluded.facts
     WHERE known.facts ? 'mention' OR NOT excluded.facts ? 'mention'`,
    [connectionId, JSON.stringify([...rows.values()])],
  );
}

export async function dropListed(connectionId: string): Promise<void> {
  await pool().query(`DELETE FROM "ListedName" WHERE "connectionId" = $1`, [connectionId]);
}

export async function absentNames(connectionId: string): Promise<string[]> {
  const { rows } = await pool().query<{ name: string }>(`SELECT d.name ${ABSENT}`, [connectionId]);
  return rows.map(({ name }) => name);
}

/** How many registered names the list has, and how many of them the connection had never spoken of. */
export async function countListed(
  connectionId: string,
  workspaceId: string,
): Promise<{ listed: number; unknown: number }> {
  const { rows } = await pool().query<{ listed: number; unknown: number }>(
    `SELECT count(*)::int AS listed, count(*) FILTER (WHERE NOT EXISTS (
       SELECT FROM "Holding" WHERE "connectionId" = $1
         AND "domainId" = (SELECT id FROM "Domain" WHERE "workspaceId" = $2 AND name = l.name) OFFSET 0))::int AS unknown
     FROM "ListedName" l WHERE l."connectionId" = $1 AND NOT l.facts ? 'mention'`,
    [connectionId, workspaceId],
  );
  return rows[0] ?? { listed: 0, unknown: 0 };
}

export async function listedAfter(connectionId: string, after: string, limit: number): Promise<string[]> {
  const { rows } = await pool().query<{ name: string }>(
    `SELECT name FROM "ListedName" WHERE "connectionId" = $1 AND name > $2 ORDER BY name LIMIT $3`,
    [connectionId, after, limit],
  );
  return rows.map(({ name }) => name);
}

/** Looks each name up by itself: a first sync fills these tables faster than the planner's statistics follow. */
export async function loadComparisons(
  tx: Transaction,
  connection: { id: string; workspaceId: string },
  names: readonly string[],
  since: Date,
): Promise<Comparison[]> {
  const { rows } = await tx.query<Comparison>(
    `SELECT n.name,
       (SELECT facts FROM "ListedName" WHERE "connectionId" = $1 AND name = n.name) AS listed,
       (SELECT coalesce(json_agg(holding), '[]') FROM (SELECT ${HOLDING_COLUMNS} FROM "Holding" h WHERE "domainId" = d.id) holding) AS holdings,
       ARRAY(SELECT jsonb_object_keys(t.facts) FROM "TimelineEntry" t
             WHERE t."domainId" = d.id AND t."connectionId" = $1 AND t.source <> 'sync' AND t.facts IS NOT NULL
               AND (SELECT "receivedAt" FROM "Event" WHERE id = t."eventId") >= $4) AS overtaken
     FROM unnest($3::text[]) AS n (name)
     LEFT JOIN LATERAL (SELECT id FROM "Domain" WHERE "workspaceId" = $2 AND name = n.name LIMIT 1) d ON true`,
    [connection.id, connection.workspaceId, names, since],
  );
  return rows;
}

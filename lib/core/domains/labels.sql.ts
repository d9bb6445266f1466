import { escapeLike, pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";
import { toSearchKeys } from "./search.sql";

export interface LabelChange {
  addTags?: string[];
  removeTags?: string[];
  /** Null or empty clears it. */
  customer?: string | null;
}

/** Returns the highest number of tags on any of the domains. Locks in name order, as recording does, to avoid deadlocks. */
export async function changeLabels(
  tx: Transaction,
  ids: string[],
  { addTags = [], removeTags = [], customer }: LabelChange,
): Promise<number> {
  const [result] = await tx.$queryRaw<{ most: number | null }[]>`
    WITH locked AS (SELECT id FROM "Domain" WHERE id = ANY(${ids}::text[]) ORDER BY name FOR NO KEY UPDATE),
    changed AS (
      UPDATE "Domain" d SET
        tags = ARRAY(SELECT DISTINCT tag FROM unnest(d.tags || ${addTags}::text[]) AS tag
                     WHERE tag <> ALL(${removeTags}::text[]) ORDER BY tag),
        customer = CASE WHEN ${customer === undefined} THEN d.customer ELSE ${customer || null} END
      FROM locked WHERE d.id = locked.id RETURNING d.tags)
    SELECT max(cardinality(tags)) AS most FROM changed`;
  return result?.most ?? 0;
}

/** The most used of the tags and customers that contain `q`, in alphabetical order. */
export async function labelsInUse(
  workspaceId: string,
  { q = "", limit }: { q?: string; limit: number },
): Promise<{ tags: string[]; customers: string[] }> {
  const [key = q] = await toSearchKeys(q.replace(/\s+/g, " "));
  async function mostUsed(used: string): Promise<string[]> {
    // An exact match is never crowded out by longer labels that contain it.
    const { rows } = await pool().query<{ label: string }>(
      `SELECT label FROM (${used}) used WHERE key LIKE $2 ORDER BY key = $3 DESC, count DESC, label LIMIT $4`,
      [workspaceId, `%${escapeLike(key)}%`, key, limit],
    );
    return rows.map(({ label }) => label).sort((a, b) => a.localeCompare(b, "en"));
  }
  const [tags, customers] = await Promise.all([
    mostUsed(`SELECT label, search_key(label) AS key, count(*) FROM "Domain", unnest(tags) AS label
              WHERE "workspaceId" = $1 AND tags <> '{}' GROUP BY 1`),
    mostUsed(`SELECT customer AS label, "customerKey" AS key, count(*) FROM "Domain"
              WHERE "workspaceId" = $1 AND customer IS NOT NULL GROUP BY 1, 2`),
  ]);
  return { tags, customers };
}

import { pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";

export interface LabelChange {
  addTags?: string[];
  removeTags?: string[];
  /** Null or empty clears it. */
  customer?: string | null;
}

const MAX_LISTED = 500;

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

/** The most used tags and customers, in alphabetical order. */
export async function labelsInUse(workspaceId: string): Promise<{ tags: string[]; customers: string[] }> {
  async function mostUsed(expression: string, condition: string): Promise<string[]> {
    const { rows } = await pool().query<{ label: string }>(
      `SELECT label FROM (SELECT ${expression} AS label FROM "Domain" WHERE "workspaceId" = $1 AND ${condition}) used
       GROUP BY label ORDER BY count(*) DESC, label LIMIT ${MAX_LISTED}`,
      [workspaceId],
    );
    return rows.map(({ label }) => label).sort((a, b) => a.localeCompare(b, "en"));
  }
  const [tags, customers] = await Promise.all([
    mostUsed("unnest(tags)", "tags <> '{}'"),
    mostUsed("customer", "customer IS NOT NULL"),
  ]);
  return { tags, customers };
}

import { pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";

export interface LabelChange {
  addTags?: string[];
  removeTags?: string[];
  /** Null or empty clears it. */
  customer?: string | null;
}

const MOST_LISTED = 500;

/** Gives the largest number of tags that any of the domains is left with. Rows are locked as the recorder locks them. */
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
  async function commonest(expression: string, condition: string): Promise<string[]> {
    const { rows } = await pool().query<{ label: string }>(
      `SELECT label FROM (SELECT ${expression} AS label FROM "Domain" WHERE "workspaceId" = $1 AND ${condition}) used
       GROUP BY label ORDER BY count(*) DESC, label LIMIT ${MOST_LISTED}`,
      [workspaceId],
    );
    return rows.map(({ label }) => label).sort((a, b) => a.localeCompare(b, "en"));
  }
  const [tags, customers] = await Promise.all([
    commonest("unnest(tags)", "tags <> '{}'"),
    commonest("customer", "customer IS NOT NULL"),
  ]);
  return { tags, customers };
}

import type { Prisma } from "@/lib/generated/prisma/client";
import { pool } from "@/lib/infra/db/database";

export const MAX_IDS = 2000;
/** More domains than this nearly always have more events than `MAX_IDS`. */
const MAX_NAMES = 500;

/**
 * The events that name any of these domains, and were committed before the call. PostgreSQL expects many, and would
 * read back from the newest event until it has a page, which is slow when there are few. So a few are given by id.
 */
export async function ofDomainsWhere(workspaceId: string, names: string[]): Promise<Prisma.EventWhereInput> {
  const byName = { domains: { hasSome: names } };
  if (names.length > MAX_NAMES) return byName;
  // Without MATERIALIZED, the limit would tempt PostgreSQL to scan the table. Rows past the limit are still not read.
  const { rows } = await pool().query<{ id: string }>(
    `WITH found AS MATERIALIZED (SELECT id FROM "Event" WHERE "workspaceId" = $1 AND domains && $2)
     SELECT id FROM found LIMIT ${MAX_IDS + 1}`,
    [workspaceId, names],
  );
  return rows.length > MAX_IDS ? byName : { id: { in: rows.map(({ id }) => id) } };
}

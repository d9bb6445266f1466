import type { ProviderId } from "@/lib/shared/model/providers";
import { pool } from "@/lib/infra/db/database";

export interface DueDomain {
  id: string;
  name: string;
  provider: ProviderId | null;
  expiresOn: string | null;
  renewBy: string | null;
  autoRenew: boolean | null;
  customer: string | null;
}

export interface DueDay {
  kind: "expiry" | "renewal";
  date: string;
  count: number;
  /** The span of these domains' deadlines, which is what the domain list filters by. */
  dueFrom: string;
  dueTo: string;
  /** The first few; those that will not renew by themselves come first. */
  domains: DueDomain[];
}

/** The portfolio's expiries, and the renewal deadlines that come before them, by day from `from` on. */
export async function dueDays(workspaceId: string, from: string, named: number): Promise<DueDay[]> {
  const { rows } = await pool().query<DueDay>(
    `WITH day AS (
       SELECT kind, date, count(*)::int AS count, min(deadline) AS "dueFrom", max(deadline) AS "dueTo",
         (array_agg(id ORDER BY "autoRenew" IS TRUE, name))[1:$3] AS ids
       FROM "Domain", LATERAL (VALUES ('expiry', "expiresOn"), ('renewal', nullif(deadline, "expiresOn"))) AS due (kind, date)
       WHERE "workspaceId" = $1 AND "inPortfolio" AND date >= $2 GROUP BY date, kind
     )
     SELECT kind, date, count, "dueFrom", "dueTo", (
       SELECT json_agg(domain ORDER BY "autoRenew" IS TRUE, name) FROM (
         SELECT id, name, provider, "expiresOn", "renewBy", "autoRenew", customer FROM "Domain" WHERE id = ANY(ids)) AS domain
     ) AS domains
     FROM day ORDER BY date, kind`,
    [workspaceId, from, named],
  );
  return rows;
}

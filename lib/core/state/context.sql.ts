import type { Queryable } from "@/lib/infra/db/transaction";
import { utcOffsetMs } from "@/lib/shared/text/zones";
import type { StateContext } from "./clock";

/** Gives the context of each of these workspaces at `now`. */
export async function loadContexts(
  database: Queryable,
  workspaceIds: readonly string[],
  now: Date,
): Promise<(workspaceId: string) => StateContext> {
  const { rows } = await database.query<{
    id: string;
    timeZone: string;
    registryChecks: boolean;
    synced: Record<string, number> | null;
  }>(
    `SELECT w.id, w."timeZone", w."registryChecks",
       (SELECT json_object_agg(c.id, extract(epoch FROM s."lastSuccessAt") * 1000)
        FROM "Connection" c JOIN "DomainSync" s ON s."connectionId" = c.id
        WHERE c."workspaceId" = w.id AND s."lastSuccessAt" IS NOT NULL) AS synced
     FROM "Workspace" w WHERE w.id = ANY($1)`,
    [[...new Set(workspaceIds)]],
  );
  const contexts = new Map(
    rows.map(({ id, timeZone, registryChecks, synced }) => [
      id,
      { now, registryChecks, utcOffsetMs: utcOffsetMs(now, timeZone), syncedAt: new Map(Object.entries(synced ?? {})) },
    ]),
  );
  return (workspaceId) => contexts.get(workspaceId) ?? { now, utcOffsetMs: 0, syncedAt: new Map() };
}

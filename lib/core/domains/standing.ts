import { inState } from "@/lib/core/problems/in-state";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import type { Doubt, Standing } from "@/lib/shared/model/domains";
import { DAY, fromNow } from "@/lib/shared/text/dates";

// Silence is not safety. Herald vouches for a domain only if it knows its deadline, and has lately seen it on the list
// of a connection that works or, where no connection has it, in its registry.

/** Lists are read daily, so this allows for one sync that fails. */
const SYNC_IS_RECENT = 2 * DAY;
/** Most records are read weekly. */
export const REGISTRY_IS_RECENT = 9 * DAY;

export interface Source {
  connectionId: string;
  connectionName: string;
  provider: string;
  /** Why its domains cannot be vouched for, if so. */
  doubt?: Exclude<Doubt, "no_expiry">;
}

export async function loadSources(workspaceId: string): Promise<Source[]> {
  const connections = await db().connection.findMany({
    where: { workspaceId, deletedAt: null },
    select: {
      id: true,
      name: true,
      provider: true,
      paused: true,
      domainSync: { select: { lastSuccessAt: true } },
      alerts: { select: { kind: true }, take: 1 },
    },
  });
  return connections.map(({ id, name, provider, paused, domainSync, alerts }) => {
    const syncedAt = domainSync?.lastSuccessAt;
    const quiet = paused || alerts.length > 0 || (syncedAt && syncedAt < fromNow(-SYNC_IS_RECENT));
    const doubt = quiet ? "source_quiet" : syncedAt ? undefined : "no_sync";
    return { connectionId: id, connectionName: name, provider, doubt };
  });
}

export function doubtOf(dated: boolean, source: Source | undefined, inRegistry: boolean): Doubt | undefined {
  if (!dated) return "no_expiry";
  if (source) return source.doubt;
  return inRegistry ? undefined : "no_sync";
}

/** The domains of one standing, or of any of the doubts. It agrees with `doubtOf`. */
export async function standingWhere(
  workspaceId: string,
  standing: Standing | "unvouched",
): Promise<Prisma.DomainWhereInput> {
  const critical = { workspaceId, severity: "critical", closedAt: null };
  const open = { ...critical, ...inState("open", new Date()) };
  if (standing === "at_risk") return { problems: { some: open } };
  if (standing === "handled") return { inPortfolio: true, problems: { some: critical, none: open } };

  const sources = await loadSources(workspaceId);
  const from = (doubt: Source["doubt"]): Prisma.DomainWhereInput => ({
    deadline: { not: null },
    connectionId: { in: sources.filter((source) => source.doubt === doubt).map(({ connectionId }) => connectionId) },
  });
  const elsewhere = { deadline: { not: null }, connectionId: null };
  const lately = { hasExpiry: true, readAt: { gt: fromNow(-REGISTRY_IS_RECENT) } };
  // A registry cannot say whether a domain that is past its date was paid for.
  const inRegistry = { registry: { is: lately }, problems: { none: { kind: "overdue", closedAt: null } } };
  const vouched = { OR: [from(undefined), { ...elsewhere, ...inRegistry }] };
  const doubts = {
    no_expiry: { deadline: null },
    no_sync: { OR: [from("no_sync"), { ...elsewhere, NOT: inRegistry }] },
    source_quiet: from("source_quiet"),
  };
  const where = { ...doubts, unvouched: { OR: Object.values(doubts) }, vouched }[standing];
  return { inPortfolio: true, problems: { none: critical }, ...where };
}

import { selectionWhere, type EventSelection } from "@/lib/core/events/filter";
import type { Prisma } from "@/lib/generated/prisma/client";
import { loadAudience } from "@/lib/core/events/routing/audience.sql";
import { hasDelivery, type Routing } from "@/lib/shared/model/routing";
import { routeEvent, type Routable } from "@/lib/core/events/routing/route";
import { db, pool } from "@/lib/infra/db/database";

/** Which events a replay sends, and where. */
export interface Plan {
  workspaceId: string;
  selection: EventSelection;
  missedSince: Date | null;
  upTo: number | bigint;
  destinationIds: string[];
  usual: boolean;
}

export interface Pair {
  eventId: string;
  destinationId: string;
}

const ROUTED_BY = {
  id: true,
  occurredAt: true,
  workspaceId: true,
  connectionId: true,
  provider: true,
  type: true,
  severity: true,
  domains: true,
  routing: true,
} as const;
type SelectedEvent = Prisma.EventGetPayload<{ select: typeof ROUTED_BY }>;

export function missedWhere(destinationIds: string[], since: Date): Prisma.DeliveryWhereInput {
  return {
    destinationId: { in: destinationIds },
    status: { in: ["failed", "skipped"] },
    finishedAt: { gte: since },
    replacedById: null,
    // What someone cancelled was not missed, unless it stood in for something that was.
    OR: [{ replayId: null }, { replay: { cancelledAt: null } }, { replaces: { some: {} } }],
  };
}

async function planWhere({
  workspaceId,
  selection,
  missedSince,
  upTo,
  destinationIds,
}: Plan): Promise<Prisma.EventWhereInput> {
  return {
    ...(await selectionWhere(workspaceId, selection)),
    position: { lte: upTo },
    deliveries: missedSince ? { some: missedWhere(destinationIds, missedSince) } : undefined,
  };
}

export async function countSelected(plan: Plan): Promise<number> {
  return db().event.count({ where: await planWhere(plan) });
}

/** The oldest `take` of a plan's events that come after `last`. */
export async function nextSelected(
  plan: Plan,
  take: number,
  last?: { id: string; occurredAt: Date },
): Promise<SelectedEvent[]> {
  const rest = last && {
    occurredAt: { gte: last.occurredAt },
    OR: [{ occurredAt: { gt: last.occurredAt } }, { id: { gt: last.id } }],
  };
  return db().event.findMany({
    where: { AND: [await planWhere(plan), rest ?? {}] },
    select: ROUTED_BY,
    orderBy: [{ occurredAt: "asc" }, { id: "asc" }],
    take,
  });
}

/** Who gets which event. The usual destinations are today's, and imported history counts as any other event. */
export async function pairWithDestinations({ destinationIds, usual }: Plan, events: SelectedEvent[]): Promise<Pair[]> {
  const routables = events.map((event) => ({ ...event, history: false }) as SelectedEvent & Routable);
  const audience = usual ? await loadAudience(pool(), routables) : undefined;
  return routables.flatMap((event) => {
    const today = audience && routeEvent(event, audience);
    return destinationIds
      .filter((id) => (event.routing as Routing)[id] !== "about_itself" && (!today || hasDelivery(today[id])))
      .map((destinationId) => ({ eventId: event.id, destinationId }));
  });
}

import { selectionWhere, type EventSelection } from "@/lib/core/events/filter";
import { NO_ORIGINAL } from "@/lib/delivery/channels/kinds/passthrough";
import type { Prisma } from "@/lib/generated/prisma/client";
import { loadAudience } from "@/lib/core/events/routing/audience.sql";
import { hasDelivery, INBOX, type Routing } from "@/lib/shared/model/routing";
import { routeEvent, type Routable } from "@/lib/core/events/routing/route";
import { db, pool } from "@/lib/infra/db/database";
import { findCarriers } from "./carriers.sql";
import { ESCALATION_WITHDRAWN } from "@/lib/shared/model/deliveries";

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
    AND: { OR: [{ cause: null }, { NOT: [{ cause: { endsWith: NO_ORIGINAL } }, { cause: ESCALATION_WITHDRAWN }] }] },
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

function pairsOf({ id: eventId, routing }: SelectedEvent, destinationIds: string[]): Pair[] {
  return destinationIds
    .filter((id) => (routing as Routing)[id] !== "about_itself")
    .map((destinationId) => ({ eventId, destinationId }));
}

/** An assignment or a morning message keeps the readers that it was raised for. */
function addresseesOf(routing: Routing): string[] | undefined {
  if (routing[INBOX] !== "for_others") return undefined;
  return Object.keys(routing).filter((id) => routing[id] !== "for_others");
}

async function usualPairs(
  { destinationIds }: Plan,
  events: SelectedEvent[],
): Promise<(Pair & { toPeople: boolean })[]> {
  const routables = events.map(
    (event) =>
      ({ ...event, history: false, onlyTo: addresseesOf(event.routing as Routing) }) as SelectedEvent & Routable,
  );
  const audience = await loadAudience(pool(), routables);
  const people = new Set(audience.recipients.filter(({ readByPeople }) => readByPeople).map(({ id }) => id));
  return routables.flatMap((event) => {
    const today = routeEvent(event, audience);
    return pairsOf(event, destinationIds)
      .filter(({ destinationId }) => hasDelivery(today[destinationId]))
      .map((pair) => ({ ...pair, toPeople: people.has(pair.destinationId) }));
  });
}

/** Leaves out an event where a person gets another of the same happening from this replay, in whichever batch. */
async function onePerHappening(plan: Plan, events: SelectedEvent[]): Promise<Pair[]> {
  const pairs = await usualPairs(plan, events);
  const carriers = await findCarriers(pairs.filter(({ toPeople }) => toPeople).map(({ eventId }) => eventId));
  if (carriers.size === 0) return pairs;
  const selected = await db().event.findMany({
    where: { AND: [await planWhere(plan), { id: { in: [...new Set([...carriers.values()].flat())] } }] },
    select: ROUTED_BY,
  });
  const sent = new Set((await usualPairs(plan, selected)).map((pair) => `${pair.eventId} ${pair.destinationId}`));
  return pairs.filter(
    ({ eventId, destinationId, toPeople }) =>
      !toPeople || !carriers.get(eventId)?.some((carrierId) => sent.has(`${carrierId} ${destinationId}`)),
  );
}

/** Who gets which event. The usual destinations are today's, and imported history counts as any other event. */
export async function pairWithDestinations(plan: Plan, events: SelectedEvent[]): Promise<Pair[]> {
  return plan.usual ? onePerHappening(plan, events) : events.flatMap((event) => pairsOf(event, plan.destinationIds));
}

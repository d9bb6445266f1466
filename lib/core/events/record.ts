import { applyToDomains, type Outcome } from "@/lib/core/state/apply";
import { linkEvents } from "@/lib/core/state/problems.sql";
import { withMoves } from "@/lib/core/state/reword-moves.sql";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import type { Routing } from "@/lib/shared/model/routing";
import { oneLine, storableJson } from "@/lib/shared/text/strings";
import { createDeliveries } from "./create-deliveries.sql";
import { type EventDraft, type IdentifiedDraft, plausibleTime } from "./draft";
import { type RoutedEvent, routeHappenings } from "./happenings";
import { eventKey } from "./key";
import { type ProblemEvent, problemEventOf } from "./problem-events";
import { newsRank, promoteEvents, saveRouting } from "./promote.sql";
import { claimKeys, countEvents, insertEvents, replaceEvents, reservePositions } from "./record.sql";
import { loadAudience } from "./routing/audience.sql";
import type { Audience } from "./routing/route";

export interface Recorded {
  /** For a repeat, the event that it repeats. */
  id: string;
  outcome: "new" | "repeat" | "replaced";
  /** Who is told of it. Not set for a repeat. */
  routing?: Routing;
}

const BATCH = 500;

function prepared(draft: EventDraft): IdentifiedDraft & { key: string } {
  return {
    ...storableJson(draft),
    id: newId("evt"),
    key: eventKey(draft.connectionId ?? draft.workspaceId, draft.dedupeKey),
    occurredAt: plausibleTime(draft),
    // An index refuses longer values.
    type: oneLine(draft.type, 200),
    externalId: draft.externalId && oneLine(draft.externalId, 500),
    summary: oneLine(draft.summary, 600),
  };
}

function insertInBatches(tx: Transaction, routed: readonly RoutedEvent[], next: (workspaceId: string) => number): void {
  for (let start = 0; start < routed.length; start += BATCH) insertEvents(tx, routed.slice(start, start + BATCH), next);
}

function notify(tx: Transaction, routed: readonly RoutedEvent[], audience: Audience): void {
  createDeliveries(tx, routed, audience);
  for (const workspaceId of new Set(routed.map(({ event }) => event.workspaceId))) signal("events", workspaceId, tx);
}

/** Stores news of problems that no event of this transaction caused. The caller holds the workspace's lock. */
export async function recordProblemEvents(tx: Transaction, events: readonly ProblemEvent[]): Promise<void> {
  if (events.length === 0) return;
  const causes = events.flatMap((event) => (event.standsFor ? [{ ...event, ...event.standsFor }] : []));
  const [nextPosition, audience] = await Promise.all([
    reservePositions(tx, events),
    loadAudience(tx, [...events, ...causes]),
  ]);
  const { routed, links } = routeHappenings([], events, audience);
  insertInBatches(tx, routed, nextPosition);
  linkEvents(tx, links);
  countEvents(tx, events, []);
  notify(tx, routed, audience);
}

async function judgeDomains(tx: Transaction, events: readonly IdentifiedDraft[], now: Date): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  for (let start = 0; start < events.length; start += BATCH)
    outcomes.push(await applyToDomains(tx, events.slice(start, start + BATCH), now));
  const about = events.flatMap(({ id: eventId, problemIds = [] }) =>
    problemIds.map((problemId) => ({ eventId, problemId })),
  );
  return {
    news: outcomes.flatMap(({ news }) => news),
    links: [...outcomes.flatMap(({ links }) => links), ...about],
    echoes: outcomes.flatMap(({ echoes }) => echoes),
  };
}

/** People who were told of a change by a registry check are not told again when the provider reports it. */
async function withoutEchoes(
  tx: Transaction,
  events: IdentifiedDraft[],
  echoes: Outcome["echoes"],
): Promise<IdentifiedDraft[]> {
  if (echoes.length === 0) return events;
  const where = { id: { in: echoes.map(({ ofEventId }) => ofEventId) } };
  const earlier = await tx.event.findMany({ where, select: { id: true, routing: true } });
  return events.map((event) => {
    const { ofEventId } = echoes.find(({ eventId }) => eventId === event.id) ?? {};
    const routing = earlier.find(({ id }) => id === ofEventId)?.routing as Routing | undefined;
    return routing ? { ...event, coveredBy: { routing, reason: "merged" } } : event;
  });
}

/**
 * The one way in for events. Within the caller's transaction it drops repeats, stores the rest, judges their domains,
 * raises the news of their problems and creates the deliveries. The results are in the order of `drafts`.
 */
export async function recordEvents(
  tx: Transaction,
  drafts: readonly EventDraft[],
  now: Date = new Date(),
): Promise<Recorded[]> {
  if (drafts.length === 0) return [];
  const events = await withMoves(tx, drafts.map(prepared));
  // Of several copies of one event, the first with the highest rank counts.
  const best = new Map<string, (typeof events)[number]>();
  for (const event of events) {
    const other = best.get(event.key);
    if (!other || newsRank(event) > newsRank(other)) best.set(event.key, event);
  }
  // These run in this order, so the keys are claimed under the workspace's lock.
  const [nextPosition, owners] = await Promise.all([reservePositions(tx, events), claimKeys(tx, [...best.values()])]);
  const fresh = events.filter(({ id, key }) => owners.get(key) === id);
  const repeatsAmong = (some: typeof events): IdentifiedDraft[] =>
    some
      .filter(({ id, key }) => owners.get(key) !== id)
      .map((event) => ({ ...event, id: owners.get(event.key) ?? event.id }));
  const promoted = await promoteEvents(tx, repeatsAmong([...best.values()]));
  const reprocessed = repeatsAmong(events.filter(({ reprocess }) => reprocess));
  const replaced = await replaceEvents(tx, [...promoted, ...reprocessed]);
  const changed = [...fresh, ...replaced.map(({ event }) => event)];

  const routings = new Map<string, Routing>();
  if (changed.length > 0) {
    const [usualAudience, judged] = await Promise.all([loadAudience(tx, changed), judgeDomains(tx, changed, now)]);
    const problemEvents = judged.news.map((news) => problemEventOf(news, now));
    const [audience, nextNewsPosition] =
      problemEvents.length > 0
        ? await Promise.all([loadAudience(tx, [...changed, ...problemEvents]), reservePositions(tx, problemEvents)])
        : [usualAudience, nextPosition];
    const { routed, links } = routeHappenings(await withoutEchoes(tx, changed, judged.echoes), problemEvents, audience);
    insertInBatches(tx, routed.slice(0, fresh.length), nextPosition);
    insertInBatches(tx, routed.slice(changed.length), nextNewsPosition);
    saveRouting(
      tx,
      routed.slice(fresh.length).filter(({ event }) => promoted.includes(event)),
    );
    linkEvents(tx, [...judged.links, ...links]);
    countEvents(
      tx,
      [...changed, ...problemEvents],
      replaced.map(({ event, occurredAt }) => ({ ...event, occurredAt })),
    );
    notify(tx, routed, audience);
    for (const { event, routing } of routed) routings.set(event.id, routing);
  }

  return events.map((event): Recorded => {
    const id = owners.get(event.key) ?? event.id;
    if (id === event.id) return { id, outcome: "new", routing: routings.get(id) };
    const wasReplaced = event.reprocess && replaced.some((one) => one.event.id === id);
    return wasReplaced ? { id, outcome: "replaced", routing: routings.get(id) } : { id, outcome: "repeat" };
  });
}

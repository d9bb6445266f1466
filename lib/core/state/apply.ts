import type { Transaction } from "@/lib/infra/db/transaction";
import type { StateContext } from "./clock";
import { loadContexts } from "./context.sql";
import {
  createAndLockDomains,
  type DomainKey,
  dropUnusedDomains,
  type JudgedRow,
  type LockedDomain,
  saveDomains,
} from "./domains.sql";
import { type DomainEvent, judgeDomain, type ProblemNews, type Verdict } from "./judge";
import { endHandling } from "./problems.sql";
import { deleteEntries, domainsWithEvents, insertEntries, rereadTimelines } from "./timeline.sql";

export type DomainNews = ProblemNews & DomainKey;

/** What judging some domains leaves for the caller to record. */
export interface Outcome {
  news: DomainNews[];
  links: Verdict["links"];
  echoes: Verdict["echoes"];
}

function keyOf({ workspaceId, name }: DomainKey): string {
  return `${workspaceId} ${name}`;
}

/** Judges `from`, which is `stored` or what its timeline makes of it, with `events` added. */
export function judgeRow(
  stored: LockedDomain,
  context: StateContext,
  { from = stored, events = [], deferFor }: { from?: LockedDomain; events?: DomainEvent[]; deferFor?: string },
): JudgedRow {
  const lastEventAt = events.reduce(
    (last, { occurredAt }) => (occurredAt > last ? occurredAt : last),
    from.lastEventAt,
  );
  return { domain: stored, verdict: judgeDomain(from, events, context, deferFor), lastEventAt };
}

/** Stores verdicts, and ends the snoozes and dismissals that they outdate. */
export function applyVerdicts(tx: Transaction, judged: readonly JudgedRow[]): Outcome {
  saveDomains(tx, judged);
  endHandling(
    tx,
    judged.flatMap(({ verdict }) => verdict.unhandled),
  );
  return {
    news: judged.flatMap(({ domain: { workspaceId, name }, verdict }) =>
      verdict.news.map((news) => ({ ...news, workspaceId, name })),
    ),
    links: judged.flatMap(({ verdict }) => verdict.links),
    echoes: judged.flatMap(({ verdict }) => verdict.echoes),
  };
}

/**
 * Puts events on their domains' timelines, and brings state and problems up to date, in the caller's transaction.
 * A reprocessed event replaces what it stated before.
 */
export async function applyToDomains(tx: Transaction, given: readonly DomainEvent[], now: Date): Promise<Outcome> {
  const events = [...new Map(given.map((event) => [event.id, event])).values()];
  const reprocessed = events.filter(({ reprocess }) => reprocess).map(({ id }) => id);
  const restatedKeys = await domainsWithEvents(tx, reprocessed);
  const named = new Map(restatedKeys.map((key) => [keyOf(key), { key, events: [] as DomainEvent[] }]));
  for (const event of events) {
    for (const name of new Set(event.domains)) {
      const key = { workspaceId: event.workspaceId, name };
      const entry = named.get(keyOf(key)) ?? { key, events: [] };
      entry.events.push(event);
      named.set(keyOf(key), entry);
    }
  }
  if (named.size === 0) return { news: [], links: [], echoes: [] };

  const keys = [...named.values()].map(({ key }) => key);
  const workspaceIds = keys.map(({ workspaceId }) => workspaceId);
  const [contextOf, locked] = await Promise.all([loadContexts(tx, workspaceIds, now), createAndLockDomains(tx, keys)]);
  if (locked.length < keys.length) throw new Error("A domain was removed while an event was being added to it");
  const eventsOf = (domain: DomainKey): DomainEvent[] => named.get(keyOf(domain))?.events ?? [];

  const restated = new Map<string, LockedDomain>();
  if (restatedKeys.length > 0) {
    const wanted = new Set(restatedKeys.map(keyOf));
    const domains = locked.filter((domain) => wanted.has(keyOf(domain)));
    deleteEntries(tx, reprocessed);
    for (const domain of await rereadTimelines(tx, domains)) restated.set(domain.id, domain);
  }

  // PostgreSQL writes the timelines while the domains are judged.
  insertEntries(
    tx,
    locked.flatMap((domain) => eventsOf(domain).map((event): [string, DomainEvent] => [domain.id, event])),
  );
  const judged = locked.map((domain) => {
    const own = eventsOf(domain);
    // A domain that only lost an event has no cause to be told with, and may be about to be dropped.
    const deferFor = own.length === 0 ? (events[0]?.connectionId ?? undefined) : undefined;
    return judgeRow(domain, contextOf(domain.workspaceId), { from: restated.get(domain.id), events: own, deferFor });
  });
  const outcome = applyVerdicts(tx, judged);
  dropUnusedDomains(tx, [...restated.keys()]);
  return outcome;
}

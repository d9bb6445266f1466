import { HEAVY_COLUMNS, presentEvents, presentWithPayloads } from "@/lib/core/events/present";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { NotifiedEvent } from "@/lib/delivery/channels/types";
import { db } from "@/lib/infra/db/database";
import { countWithinWeight } from "./weight.sql";

/** Whole events, by id. The caller bounds their weight. */
export async function loadEvents(ids: string[]): Promise<Map<string, NotifiedEvent>> {
  const rows = await db().event.findMany({ where: { id: { in: ids } }, omit: { ...HEAVY_COLUMNS, payload: false } });
  return new Map((await presentWithPayloads(rows)).map((event) => [event.id, event]));
}

/** Two domains are enough to tell one from several, and the most urgent problem is the first. */
function asListed(event: ApiEvent): NotifiedEvent {
  const { domains, problems } = event;
  return {
    ...event,
    domains: domains.slice(0, 2),
    problems: problems.slice(0, 1),
    details: [],
    facts: {},
    payload: null,
  };
}

/** Only what a burst or digest says of each event, by id. They are read a few megabytes at a time. */
export async function loadListedEvents(ids: string[]): Promise<Map<string, NotifiedEvent>> {
  const events = new Map<string, NotifiedEvent>();
  for (const left = [...ids]; left.length > 0;) {
    const next = left.splice(0, await countWithinWeight(left, "summary"));
    const rows = await db().event.findMany({ where: { id: { in: next } }, omit: HEAVY_COLUMNS });
    for (const event of await presentEvents(rows)) events.set(event.id, asListed(event));
  }
  return events;
}

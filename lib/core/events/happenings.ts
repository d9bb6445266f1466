import type { Verdict } from "@/lib/core/state/judge";
import { SEVERITIES } from "@/lib/shared/model/events";
import { INBOX, hasDelivery, type Routing } from "@/lib/shared/model/routing";
import type { IdentifiedDraft } from "./draft";
import { byUrgency, type ProblemEvent } from "./problem-events";
import { type Audience, routeEvent } from "./routing/route";

// One happening can be several events: what a provider reported, and the news of each problem that it opened or
// resolved. People and the inbox get only the most severe of those that they would get. Programs get them all.

export interface RoutedEvent {
  event: IdentifiedDraft;
  routing: Routing;
  /** The event that stands for it in the inbox. */
  mergedIntoId?: string;
}

function isReadByPeople(id: string, { recipients }: Audience): boolean {
  return id === INBOX || recipients.some((recipient) => recipient.id === id && recipient.readByPeople);
}

/** Routes an event, leaving out those who have an earlier message or a summary in its place. */
function routeAlone(event: IdentifiedDraft, audience: Audience): RoutedEvent {
  const routing = routeEvent(event, audience);
  const { standsFor, coveredBy } = event;
  if (standsFor) {
    const causeRouting = routeEvent({ ...event, ...standsFor }, audience);
    for (const [id, reason] of Object.entries(causeRouting)) if (hasDelivery(reason)) routing[id] = reason;
  }
  if (coveredBy) {
    const covers = (id: string): boolean =>
      hasDelivery(routing[id]) &&
      // What must go out now is not covered by what waits for a digest.
      [routing[id], "notified", "merged"].includes(coveredBy.routing[id]) &&
      (coveredBy.reason === "summarised" || isReadByPeople(id, audience));
    for (const id of Object.keys(routing).filter(covers)) routing[id] = coveredBy.reason;
  }
  return { event, routing };
}

/** `news` is about one domain, the most urgent first. */
function merge(cause: RoutedEvent | undefined, news: readonly RoutedEvent[], audience: Audience): void {
  const severity = ({ event }: RoutedEvent): number => SEVERITIES.indexOf(event.severity);
  // The sort is stable, so the provider's own event wins among equals.
  const members = [...(cause ? [cause] : []), ...news].sort((a, b) => severity(b) - severity(a));
  for (const id of Object.keys(news[0]?.routing ?? {}).filter((key) => isReadByPeople(key, audience))) {
    const [carrier, ...others] = members.filter(({ routing }) => hasDelivery(routing[id]));
    // An event about several domains cannot be replaced by news of one of them.
    for (const other of others.filter(({ event }) => event.domains.length === 1)) {
      other.routing[id] = "merged";
      if (id === INBOX) other.mergedIntoId = carrier?.event.id;
    }
  }
}

/** Who is told of `events` and of the problem events that they led to, and which problems each of those speaks for. */
export function routeHappenings(
  events: readonly IdentifiedDraft[],
  problemEvents: readonly ProblemEvent[],
  audience: Audience,
): { routed: RoutedEvent[]; links: Verdict["links"] } {
  const routed = events.map((event) => routeAlone(event, audience));
  const links: Verdict["links"] = [];
  if (problemEvents.length === 0) return { routed, links };

  const causes = new Map(routed.map((one) => [one.event.id, one]));
  const happenings = new Map<string, ProblemEvent[]>();
  for (const event of problemEvents) {
    const { workspaceId, name, causeId } = event.news;
    const key = `${workspaceId} ${name} ${causeId}`;
    happenings.set(key, [...(happenings.get(key) ?? []), event]);
  }
  for (const group of happenings.values()) {
    group.sort((a, b) => byUrgency(a.news, b.news));
    const news = group.map((event) => routeAlone(event, audience));
    merge(causes.get(group[0]?.news.causeId ?? ""), news, audience);
    routed.push(...news);
    for (const [index, { id: eventId }] of group.entries())
      for (const told of index === 0 ? group : group.slice(index, index + 1))
        links.push({ eventId, problemId: told.news.problem.id });
  }
  return { routed, links };
}

import type { EventDraft } from "../draft";
import { SEVERITIES, type Severity } from "@/lib/shared/model/events";
import { entryFor } from "./catalogue";
import { matchesPattern } from "./patterns";
import {
  defaultCell,
  INBOX,
  OWNERS,
  type NotifyOn,
  type Routing,
  type RoutingReason,
} from "@/lib/shared/model/routing";

export interface Recipient {
  id: string;
  workspaceId: string;
  enabled: boolean;
  /** False where a program reads it, which gets every event as a message of its own. */
  readByPeople: boolean;
  /** It forwards providers' payloads, so Herald's own events never arrive there. */
  passThrough: boolean;
  /** Its last send failed, or it has to wait before the next. */
  failing: boolean;
  notifyOn: NotifyOn;
  minSeverity: Severity;
  domainPatterns: string[];
  tags: string[];
  schedule: string;
  digestHour: number;
  timeZone: string;
}

/** Everything that decides who is told of a batch of events. */
export interface Audience {
  recipients: Recipient[];
  /** By connection (or workspace, for events with none), type and destination, joined by spaces. */
  rules: Map<string, boolean>;
  /** By workspace and name, joined by a space; only domains that are muted or tagged. */
  domains: Map<string, { muted: boolean; tags: string[] }>;
}

export type Routable = Pick<
  EventDraft,
  | "workspaceId"
  | "connectionId"
  | "provider"
  | "type"
  | "severity"
  | "domains"
  | "history"
  | "awaitsPerson"
  | "reprocess"
  | "about"
  | "onlyTo"
>;

function isInScope(event: Routable, { domainPatterns, tags }: Recipient, audience: Audience): boolean {
  if (domainPatterns.length === 0 && tags.length === 0) return true;
  const wanted = new Set(tags.map((tag) => tag.toLowerCase()));
  return event.domains.some(
    (name) =>
      domainPatterns.some((pattern) => matchesPattern(name, pattern)) ||
      audience.domains.get(`${event.workspaceId} ${name}`)?.tags.some((tag) => wanted.has(tag.toLowerCase())),
  );
}

/**
 * An alert says that Herald itself cannot see or tell, so it must reach someone. If the settings send it to no working
 * destination, it goes to those where nobody turned it off (people before programs), or else to the inbox and the owners.
 */
function withLastResort(routing: Routing, recipients: Recipient[]): Routing {
  const working = recipients.filter(({ enabled, failing, passThrough }) => enabled && !failing && !passThrough);
  const withReason = (...reasons: (RoutingReason | undefined)[]): Recipient[] =>
    working.filter(({ id }) => reasons.includes(routing[id]));
  if (withReason("notified", "digest").length > 0) return routing;
  const candidates = withReason("not_chosen", "not_important", "severity");
  if (candidates.length === 0) return { ...routing, [INBOX]: "notified", [OWNERS]: "last_resort" };
  const people = candidates.filter(({ readByPeople }) => readByPeople);
  const chosen = people.length > 0 ? people : candidates;
  return { ...routing, ...Object.fromEntries(chosen.map(({ id }) => [id, "last_resort" as const])) };
}

/** Who is told of an event, and why the others are not. */
export function routeEvent(event: Routable, audience: Audience): Routing {
  const entry = entryFor(event.provider, event.type);
  const important = entry.important || event.severity === "critical";
  const ruleFor = (destinationId: string): boolean | undefined =>
    audience.rules.get(`${event.connectionId ?? event.workspaceId} ${entry.type} ${destinationId}`);
  const muted =
    event.domains.length > 0 &&
    event.domains.every((name) => audience.domains.get(`${event.workspaceId} ${name}`)?.muted);

  function inboxReason(): RoutingReason {
    if (event.onlyTo) return "for_others";
    if (event.history && !event.awaitsPerson) return "history";
    if (ruleFor(INBOX) === false) return "toggled_off";
    return muted ? "muted" : "notified";
  }

  function reasonFor(recipient: Recipient): RoutingReason {
    if (event.onlyTo?.includes(recipient.id)) return recipient.enabled ? "notified" : "disabled";
    if (event.onlyTo) return "for_others";
    if (event.history) return "history";
    if (event.reprocess === "quiet") return "reprocessed";
    if (event.about === recipient.id) return "about_itself";
    const rule = ruleFor(recipient.id);
    if (rule === false) return "toggled_off";
    if (!rule && !defaultCell(recipient.notifyOn, { important }))
      return recipient.notifyOn === "none" ? "not_chosen" : "not_important";
    if (SEVERITIES.indexOf(event.severity) < SEVERITIES.indexOf(recipient.minSeverity)) return "severity";
    // An alert concerns every domain, as any of them may be the one that Herald misses.
    if (!entry.alert && !isInScope(event, recipient, audience)) return "other_domain";
    if (muted) return "muted";
    if (!recipient.enabled) return "disabled";
    return recipient.schedule === "instant" || event.severity === "critical" ? "notified" : "digest";
  }

  const recipients = audience.recipients.filter(({ workspaceId }) => workspaceId === event.workspaceId);
  const routing: Routing = { [INBOX]: inboxReason() };
  for (const recipient of recipients) routing[recipient.id] = reasonFor(recipient);
  const isNews = !event.history && event.reprocess !== "quiet";
  return entry.alert && isNews ? withLastResort(routing, recipients) : routing;
}

import type { EventDraft } from "../draft";
import { SEVERITIES, type Severity } from "@/lib/shared/model/events";
import { entryFor } from "./catalogue";
import { matchesPattern } from "./patterns";
import { defaultCell, INBOX, type NotifyOn, type Routing, type RoutingReason } from "@/lib/shared/model/routing";

export interface Recipient {
  id: string;
  workspaceId: string;
  enabled: boolean;
  /** False where a program reads it, which gets every event as a message of its own. */
  readByPeople: boolean;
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
  /** By connection, type and destination, joined by spaces. */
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

/** Who is told of an event, and why the others are not. */
export function routeEvent(event: Routable, audience: Audience): Routing {
  const entry = entryFor(event.provider, event.type);
  const ruleFor = (destinationId: string): boolean | undefined =>
    audience.rules.get(`${event.connectionId} ${entry.type} ${destinationId}`);
  const muted =
    event.domains.length > 0 &&
    event.domains.every((name) => audience.domains.get(`${event.workspaceId} ${name}`)?.muted);

  function inboxReason(): RoutingReason {
    if (event.history && !event.awaitsPerson) return "history";
    if (ruleFor(INBOX) === false) return "toggled_off";
    return muted ? "muted" : "notified";
  }

  function reasonFor(recipient: Recipient): RoutingReason {
    if (event.history) return "history";
    if (event.reprocess === "quiet") return "reprocessed";
    if (event.about === recipient.id) return "about_itself";
    const rule = ruleFor(recipient.id);
    if (rule === false) return "toggled_off";
    if (!rule && !defaultCell(recipient.notifyOn, entry))
      return recipient.notifyOn === "none" ? "not_chosen" : "not_important";
    if (SEVERITIES.indexOf(event.severity) < SEVERITIES.indexOf(recipient.minSeverity)) return "severity";
    if (!isInScope(event, recipient, audience)) return "other_domain";
    if (muted) return "muted";
    if (!recipient.enabled) return "disabled";
    return recipient.schedule === "instant" || event.severity === "critical" ? "notified" : "digest";
  }

  const routing: Routing = { [INBOX]: inboxReason() };
  for (const recipient of audience.recipients)
    if (recipient.workspaceId === event.workspaceId) routing[recipient.id] = reasonFor(recipient);
  return routing;
}

import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { SEVERITIES, type Detail, type Severity } from "@/lib/shared/model/events";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { settings } from "@/lib/infra/runtime/settings";
import { oneLine, plural } from "@/lib/shared/text/strings";
import type { Notice, NotifiedEvent } from "./types";

/** One event of a burst or digest. */
export interface Item {
  severity: Severity;
  title: string;
  /** Severity, provider and time. */
  byline: string;
  url: string;
}

/** What a notice says to people, before any service's markup. Every text is one bounded line. */
export interface Wording extends Item {
  /** Why it comes now, where that is not simply because it happened. */
  note?: string;
  details: Detail[];
  /** Most severe first; empty for a single event. */
  items: Item[];
  action: string;
}

/** Makes text from providers and users harmless for one service. */
export type Cleaner = (text: string) => string;

const MAX_TITLE = 400;
const MAX_DETAILS = 8;
const DOMAINS_NAMED = 3;
const SEVERITY_WORDS: Record<Severity, string> = { info: "", warning: "Warning", critical: "Critical" };
const DIRECTION_MARKS = /[\u202A-\u202E\u2066-\u2069]/g;

export function eventUrl(event: NotifiedEvent): string {
  return `${settings().appUrl}/inbox?event=${encodeURIComponent(event.id)}`;
}

function inboxUrl(): string {
  return `${settings().appUrl}/inbox`;
}

export function joinParts(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

function domainsOf({ domains }: NotifiedEvent): string {
  const named = domains.slice(0, DOMAINS_NAMED).map((name) => {
    const unicode = toUnicodeName(name);
    return unicode === name ? name : `${unicode} (${name})`;
  });
  const others = domains.length - named.length;
  return named.join(", ") + (others > 0 ? ` and ${others.toLocaleString("en")} more` : "");
}

function titleOf(event: NotifiedEvent): string {
  const [domain] = event.domains;
  const start = event.summary.slice(0, MAX_TITLE);
  const named = !domain || start.includes(domain) || start.includes(toUnicodeName(domain));
  return named ? event.summary : `${toUnicodeName(domain)}: ${event.summary}`;
}

function senderOf({ provider, connectionName }: NotifiedEvent): string {
  const name = SENDER_NAMES[provider];
  if (!connectionName) return name;
  return connectionName.startsWith(name) ? connectionName : `${name} (${connectionName})`;
}

function noteOf({ occasion, requestedBy }: Notice): string | undefined {
  if (occasion === "escalation") return "Escalated: nobody has acknowledged this yet";
  if (occasion === "last_resort") return "Sent to the workspace’s owners, because no destination could get this alert";
  if (occasion === "replay") return requestedBy ? `Replayed by ${requestedBy}` : "Replayed";
  return occasion === "test" && requestedBy ? `Sent by ${requestedBy}` : undefined;
}

function tally(events: NotifiedEvent[]): string {
  const count = (severity: Severity): number => events.filter((event) => event.severity === severity).length;
  const [critical, warnings] = [count("critical"), count("warning")];
  const parts = [critical > 0 && `${critical} critical`, warnings > 0 && plural(warnings, "warning")].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}

export function wordingOf(notice: Notice, clean: Cleaner = (text) => text): Wording {
  const line = (text: string, max: number): string =>
    oneLine(clean(oneLine(text.replace(DIRECTION_MARKS, ""), max)), max);
  const clock = new Intl.DateTimeFormat("en-GB", {
    day: "numeric",
    month: "short",
    year: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    timeZone: notice.timeZone,
    timeZoneName: "short",
  });
  const itemOf = (event: NotifiedEvent): Item => ({
    severity: event.severity,
    title: line(titleOf(event), MAX_TITLE),
    byline: joinParts(
      SEVERITY_WORDS[event.severity],
      line(senderOf(event), 100),
      clock.format(new Date(event.occurredAt)),
    ),
    url: eventUrl(event),
  });
  const reason = noteOf(notice);
  const note = reason && line(reason, 120);
  const { events, occasion } = notice;

  if (events.length === 1 && occasion !== "digest") {
    const [event] = events;
    const domains = { label: event.domains.length > 1 ? "Domains" : "Domain", value: domainsOf(event) };
    const details = [domains, ...event.details.filter(({ label }) => label !== domains.label)]
      .map(({ label, value }) => ({ label: line(label, 40), value: line(value, 240) }))
      .filter(({ label, value }) => label && value)
      .slice(0, MAX_DETAILS);
    // A test event is not stored, so there is nothing of it to open.
    const url = occasion === "test" ? inboxUrl() : eventUrl(event);
    return { ...itemOf(event), url, note, details, items: [], action: "Open in Herald" };
  }

  const rank = (event: NotifiedEvent): number => SEVERITIES.indexOf(event.severity);
  const items = events.toSorted((a, b) => rank(b) - rank(a)).map(itemOf);
  return {
    severity: items[0]?.severity ?? "info",
    title: `${occasion === "digest" ? "Digest: " : ""}${plural(events.length, "event")}${tally(events)}`,
    byline: [...new Set(events.map(({ provider }) => SENDER_NAMES[provider]))].join(", "),
    url: inboxUrl(),
    note,
    details: [],
    items,
    action: "Open the inbox",
  };
}

/** The leading items whose sizes stay within `budget`, and a line for any that are left out. */
export function fitItems<T>(items: T[], budget: number, sizeOf: (item: T) => number): { shown: T[]; rest?: string } {
  let used = 0;
  const end = items.findIndex((item) => (used += sizeOf(item)) > budget);
  if (end < 0) return { shown: items };
  return { shown: items.slice(0, end), rest: `And ${(items.length - end).toLocaleString("en")} more in the inbox.` };
}

/** Breaks whatever a chat service would turn into a mention, a tag or a link, and leaves it readable. */
export function neutralise(text: string): string {
  return text
    .replaceAll("<", "‹")
    .replaceAll(">", "›")
    .replace(/(?<![\p{L}\p{N}])@|@(?=everyone|here|channel)/giu, "@\u200B")
    .replace(/:\/\/|(?<=mailto|tel):/gi, (match) => `:\u200B${match.slice(1)}`)
    .replace(/(?<=\.\p{L}{2,24})\//gu, "\u200B/")
    .replaceAll("](", "] (");
}

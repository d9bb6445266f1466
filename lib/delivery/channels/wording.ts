import { toUnicodeName } from "@/lib/infra/text/domain-names";
import type { Detail, Severity } from "@/lib/shared/model/events";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { settings } from "@/lib/infra/runtime/settings";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { formatDay } from "@/lib/shared/text/format-day";
import { wallClock } from "@/lib/shared/text/zones";
import {
  isOutdated,
  isProblemEvent,
  problemDetails,
  problemInBrief,
  rankOf,
  severityOf,
  unresolvedProblems,
} from "./problem-wording";
import type { Notice, NotifiedEvent } from "./types";

/** One event of a burst or digest. */
export interface Item {
  severity: Severity;
  title: string;
  /** Severity, provider and time; in a list, also the problem and the customer. */
  byline: string;
  /** What will happen and what to do. A list says it once for each kind of problem. */
  advice?: string;
  url: string;
}

/** What a notice says to people, before any service's markup. Every text is one bounded line. */
export interface Wording extends Item {
  /** Why it comes now, where that is not simply because it happened. */
  note?: string;
  details: Detail[];
  /** Most severe first; empty for a single event. */
  items: Item[];
  /** Says that something was left out. */
  rest?: string;
  action: string;
}

/** Makes text from providers and users harmless for one service. */
export type Cleaner = (text: string) => string;

const MAX_TITLE = 400;
const DOMAINS_NAMED = 3;
const SEVERITY_WORDS: Record<Severity, string> = { info: "", warning: "Warning", critical: "Critical" };
const DIRECTION_MARKS = /[\u202A-\u202E\u2066-\u2069]/g;

function appUrl(path: string): string {
  return settings().appUrl + path;
}

export function eventUrl(event: NotifiedEvent): string {
  return appUrl(`/inbox?event=${encodeURIComponent(event.id)}`);
}

export function joinParts(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

function inBothForms(name: string): string {
  const unicode = toUnicodeName(name);
  return unicode === name ? name : `${unicode} (${name})`;
}

function someOf(domains: readonly string[], spell: (name: string) => string): string {
  const named = domains.slice(0, DOMAINS_NAMED).map((name) => spell(name));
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

function tally(events: readonly NotifiedEvent[]): string {
  const count = (severity: Severity): number => events.filter((event) => severityOf(event) === severity).length;
  const [critical, warnings] = [count("critical"), count("warning")];
  const parts = [critical > 0 && `${critical} critical`, warnings > 0 && plural(warnings, "warning")].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}

/** "600 events (1 critical, 599 warnings): orchard.example". It names the domains of the worst severity. */
function listTitle(worstFirst: readonly NotifiedEvent[], severity: Severity): string {
  const worst = severity === "info" ? [] : worstFirst.filter((event) => severityOf(event) === severity);
  const domains = worst.flatMap((event) => unresolvedProblems(event)[0]?.domain ?? event.domains.slice(0, 1));
  const names = someOf([...new Set(domains)], toUnicodeName);
  return `${plural(worstFirst.length, "event")}${tally(worstFirst)}${names && `: ${names}`}`;
}

/** Every event from the oldest to the newest of these, which are in order of time. */
function listUrl(events: Notice["events"]): string {
  const range = { from: events[0].occurredAt, to: (events.at(-1) ?? events[0]).occurredAt };
  return appUrl(`/inbox?${new URLSearchParams(range)}`);
}

/** Where the reader can act: on the list behind a summary, on the problem, or else on the event. */
function targetOf(event: NotifiedEvent): Pick<Wording, "url" | "action"> {
  if (event.link) return { url: appUrl(event.link), action: "Open the list" };
  const problem = unresolvedProblems(event)[0] ?? (isProblemEvent(event) ? event.problems[0] : undefined);
  if (!problem || event.domains.length > 1) return { url: eventUrl(event), action: "Open in Herald" };
  return { url: appUrl(`/problems/${encodeURIComponent(problem.id)}`), action: "Open the problem" };
}

/** An event about several domains can have several customers, so this says which domain is theirs. */
function customerOf(event: NotifiedEvent): string {
  const { customer, domain = "" } = unresolvedProblems(event)[0] ?? { ...event, domain: event.domains[0] };
  return customer && event.domains.length > 1 ? `${customer} (${toUnicodeName(domain)})` : (customer ?? "");
}

/** The most important first, as a short message keeps only the first few. */
function detailsOf(event: NotifiedEvent, timeZone: string): Detail[] {
  const own = [
    { label: event.domains.length > 1 ? "Domains" : "Domain", value: someOf(event.domains, inBothForms) },
    { label: "Customer", value: customerOf(event) },
    ...problemDetails(event, timeZone),
  ].filter(({ value }) => value);
  const isRepeated = ({ label, value }: Detail): boolean =>
    own.some((one) => one.label === label && (label.startsWith("Domain") || one.value === value));
  return [...own, ...event.details.filter((detail) => detail.label && detail.value && !isRepeated(detail))];
}

interface Options {
  clean?: Cleaner;
  maxLine: number;
  maxItems: number;
  maxDetails: number;
}

export function wordingOf(notice: Notice, { clean = (text) => text, maxLine, maxItems, maxDetails }: Options): Wording {
  const { events, occasion, timeZone } = notice;
  const line = (text: string, longest: number = maxLine): string => {
    const max = Math.min(longest, maxLine);
    return oneLine(clean(oneLine(text.replace(DIRECTION_MARKS, ""), max)), max);
  };
  const clock = new Intl.DateTimeFormat("en-GB", {
    hour: "2-digit",
    minute: "2-digit",
    timeZone,
    timeZoneName: "short",
  });
  const itemOf = (event: NotifiedEvent, ...context: (string | undefined)[]): Item => {
    const [severity, at] = [severityOf(event), new Date(event.occurredAt)];
    return {
      severity,
      title: line(titleOf(event), MAX_TITLE),
      byline: joinParts(
        SEVERITY_WORDS[severity],
        ...[...context, senderOf(event)].map((text) => text && line(text, 100)),
        `${formatDay(wallClock(at, timeZone).date)}, ${clock.format(at)}`,
      ),
      url: targetOf(event).url,
    };
  };
  const reason = noteOf(notice);
  const note = reason && line(reason, 120);

  if (events.length === 1 && occasion !== "digest") {
    const [event] = events;
    const details = detailsOf(event, timeZone)
      .slice(0, maxDetails)
      .map(({ label, value }) => ({ label: line(label, 40), value: line(value) }))
      .filter(({ label, value }) => label && value);
    // A test event is not stored, so there is nothing of it to open.
    const target = occasion === "test" ? { url: appUrl("/inbox"), action: "Open Herald" } : targetOf(event);
    return { ...itemOf(event), ...target, note, details, items: [] };
  }

  const worstFirst = events.toSorted((a, b) => rankOf(severityOf(b)) - rankOf(severityOf(a)));
  const advised = new Set<string>();
  const items = worstFirst.slice(0, maxItems).map((event): Item => {
    const [problem] = unresolvedProblems(event);
    const brief = problem && !isProblemEvent(event) ? problemInBrief(problem, timeZone) : undefined;
    const item = itemOf(event, isOutdated(event) ? "Since resolved" : brief, customerOf(event));
    const advice = problem && `${problem.consequence} ${problem.action}`;
    if (!advice || advised.has(advice)) return item;
    advised.add(advice);
    return { ...item, advice: line(advice) };
  });
  const severity = items[0]?.severity ?? "info";
  return {
    severity,
    title: line(`${occasion === "digest" ? "Digest: " : ""}${listTitle(worstFirst, severity)}`, MAX_TITLE),
    byline: [...new Set(events.map(({ provider }) => SENDER_NAMES[provider]))].join(", "),
    url: listUrl(events),
    note,
    details: [],
    items,
    action: "Open the list",
  };
}

import type { z } from "zod";
import type { DomainFacts } from "@/lib/shared/model/domains";
import type { Category, Detail, Outcome, Severity } from "@/lib/shared/model/events";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import type { ProviderId } from "@/lib/shared/model/providers";

export interface CatalogueEntry {
  /** As in an event's `type`. */
  type: string;
  /** Group and label follow the provider's own panel. */
  group: string;
  label: string;
  description: string;
  /**
   * Notifies destinations set to `important`, unless a toggle says otherwise. A type that covers several happenings is
   * important if one of them is.
   */
  important: boolean;
  /** Its name or shape is not confirmed by the provider's own material. */
  unconfirmed?: boolean;
}

/** One event, in the same form for every provider. */
export interface NormalisedEvent {
  /** Equal for every repeat of this event, by whatever way it arrives, and for no other event of the account. */
  dedupeKey: string;
  /** The provider's id. For an event from a queue it equals the queue item's `id`. */
  externalId: string | null;
  type: string;
  category: Category;
  outcome: Outcome;
  severity: Severity;
  /** One plain sentence with no full stop, naming the domain in Unicode. */
  summary: string;
  /** In stored form; see `toDomainName`. */
  domains: string[];
  /** The provider's id for the domain. Beside one name it is remembered; with no name it is looked up. */
  domainRef?: string;
  /** Left out where the provider gives no time. */
  occurredAt?: Date;
  facts: DomainFacts;
  details: Detail[];
  /** The provider's payload, secrets masked. */
  payload: unknown;
}

export interface WebhookRequest {
  body: Buffer;
  /** Names are in lower case. */
  headers: Readonly<Record<string, string | undefined>>;
  receivedAt: Date;
}

/** `note` says how the sender was verified, and `reason` why not. Neither holds a secret. */
export type Verdict = { ok: true; note?: string; sentAt?: Date } | { ok: false; reason: string };

export interface WebhookSupport<Config> {
  /** The request headers that `verify` reads; they are kept with a rejected message, to verify it again. */
  headers: readonly string[];
  /** Never throws, and lets a body that it cannot read through when the sender is right. */
  verify(request: WebhookRequest, config: Config): Verdict;
  /** The headers that the provider would send with `body`, for passing it on to the reseller's own receiver. */
  sign(body: Buffer, config: Config, now: Date): Record<string, string>;
  /** Fresh secrets for a connection with these settings: to fill in those left out, or to rotate. They are shown once. */
  generateSecrets?(current?: Partial<Config>): Partial<Config>;
  /** The addresses that the provider documents sending from. */
  sourceIps?: readonly string[];
  experimental?: boolean;
}

export interface QueueItem {
  /** What the provider ACK takes; null when the item is too malformed to have one. */
  id: string | null;
  /** One event, in a form that `read` accepts. */
  body: Buffer;
  occurredAt?: Date;
}

export interface QueuePage {
  items: QueueItem[];
  /** Events in the whole list at the provider, seen or not. */
  total: number;
}

export interface Queue {
  /** Every waiting event that can be reached without acknowledging, oldest first. Acknowledge only after the last page. */
  waiting(): AsyncIterable<QueuePage>;
  /** `unknown`: the provider does not know the id, so there is nothing to retry. */
  ack(id: string): Promise<"done" | "unknown">;
  /** Events already acknowledged at the provider, newest first. */
  acknowledged?(): AsyncIterable<QueuePage>;
}

export interface RegisteredWebhook {
  url: string;
  enabled: boolean;
  /** The provider has stopped sending to it. */
  suppressed: boolean;
}

export interface WebhookRegistration {
  /** The account has one webhook only, so registering replaces whatever is there. */
  single: boolean;
  /** Null where the account does not show its webhooks. */
  list(): Promise<RegisteredWebhook[] | null>;
  /** Registers `url` with the secrets in the client's settings. Doing it twice is harmless. */
  register(url: string): Promise<void>;
  /** Removes `url` and leaves any other alone. */
  unregister(url: string): Promise<void>;
}

export interface ListedDomain {
  name: string;
  ref?: string;
  facts: DomainFacts;
}

/** What a row of a domain list is read against. */
export interface ListContext {
  now: Date;
  /** The account's auto-renew setting, for rows that defer to it. Left out where it is unknown. */
  autoRenewByDefault?: boolean;
}

export interface DomainPage {
  domains: ListedDomain[];
  total: number;
}

export interface Money {
  amount: number;
  /** ISO 4217. */
  currency: string;
}

/**
 * What an account can spend. Only a `prepaid` one can run out: `postpaid` is invoiced, `shared` spends another account's
 * balance, and `hidden` does not show its balance to these credentials.
 */
export type Funds = ({ kind: "prepaid" } & Money) | { kind: "postpaid" | "shared" | "hidden" };

export interface RenewalPrice extends Money {
  /** The price is this name's own, and says nothing of others with its ending. */
  premium: boolean;
}

export interface Billing {
  readFunds(): Promise<Funds>;
  /** Null where the provider gives none. */
  readRenewalPrice(name: string): Promise<RenewalPrice | null>;
}

export interface CheckResult<Config> {
  /** What was found, such as the account's name. */
  message: string;
  /** Settings that the provider revealed, to be saved with the connection. */
  learned?: Partial<Config>;
}

/** One account's API. Every method fails with a `ProviderError`. A client keeps its token, so it is worth reusing. */
export interface ProviderClient<Config> {
  check(): Promise<CheckResult<Config>>;
  queue?: Queue;
  webhooks?: WebhookRegistration;
  billing?: Billing;
  /** Null where the provider no longer knows the id. */
  lookUpDomain?(ref: string): Promise<string | null>;
  /** The whole portfolio. A list that cannot be read to its end throws, so that no domain is thought missing. */
  listDomains?(): AsyncIterable<DomainPage>;
  /** One domain as the list would show it, with anything more that a few calls reveal. Null where it is not found. */
  readDomain?(name: string): Promise<ListedDomain | null>;
}

/** What a provider's client offers, known without credentials. */
export type Capability = "queue" | "history" | "registration" | "domainList";

export interface EmailSupport {
  /** For the connection's page: why to connect a mailbox. */
  purpose: string;
  /** Who such mail is expected from, unless the connection says otherwise: addresses or domains. */
  senders: readonly string[];
  /** Whether a subject, forwarded or not, is that of an event mail. */
  isEventSubject?: (subject: string) => boolean;
  /** Matches the subject, forwarded or not, of the mail that says that the provider has given up on a webhook. */
  failureSubject?: RegExp;
  /** The subject and body of the provider's own mail for this event. */
  compose?(event: Pick<NormalisedEvent, "externalId" | "type" | "payload">): { subject: string; body: string };
}

/** What Herald has to know of a provider to judge its silence. */
export interface Lifecycle {
  /** It sends an event for each renewal. Otherwise only its domain list shows one. */
  announcesRenewals: boolean;
  /** It has no domain list, so nothing makes up for an event that was lost. */
  eventsOnly?: true;
  /** For how many days after its expiry a domain can usually still be renewed. Left out where that is unknown. */
  graceDays?: number;
  /** Its events carry no time, and a webhook can arrive up to `retryHours` after its event. */
  undated?: { retryHours: number };
}

/** What a domain's timeline keeps of an event, also after the event is purged. */
export type TimelineStatement = Pick<
  NormalisedEvent,
  "type" | "category" | "outcome" | "severity" | "summary" | "facts"
>;

export type ProviderConfig = Record<string, unknown>;

export interface Provider<Config extends ProviderConfig = ProviderConfig> {
  id: ProviderId;
  /** One line on how its events arrive. */
  description: string;
  config: z.ZodType<Config>;
  fields: readonly Field[];
  setupSteps: readonly SetupStep[];
  catalogue: readonly CatalogueEntry[];
  /** Where event types are turned on in the provider's own panel, for providers with toggles but no API for them. */
  panel?: { location: string; advice: string };
  /** Where a person manages a domain. `{domain}` stands for its name. Undefined where that address is not known. */
  panelUrl(config: Config): string | undefined;
  capabilities: readonly Capability[];
  lifecycle: Lifecycle;
  /** Set where renewals are paid from a balance that the client can read. */
  balance?: {
    /** How long before a domain's deadline its automatic renewal is charged. */
    chargedDaysEarly: number;
  };
  /** Corrects what an earlier release misread, for an event whose payload is gone. It leaves a right one unchanged. */
  correctStatement?(statement: TimelineStatement): TimelineStatement;
  /** Splits a message into the payloads it holds. Throws only `UnreadableError`. */
  read(body: Buffer): unknown[];
  /** Throws only `UnreadableError`. `resolvedName` is the name found for a `domainRef` that came without one. */
  normalise(payload: unknown, resolvedName?: string): NormalisedEvent;
  /** One row of its domain list, as the API gives it. Undefined for a row with no name, or of a domain that is gone. */
  readListRow?(row: unknown, context: ListContext): ListedDomain | undefined;
  webhook?: WebhookSupport<Config>;
  email?: EmailSupport;
  /** Null when the settings hold no API credentials: such a connection makes no outgoing call. */
  connect?(config: Config): ProviderClient<Config> | null;
}

export function defineProvider<Config extends ProviderConfig>(provider: Provider<Config>): Provider<Config> {
  return provider;
}

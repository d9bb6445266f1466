import type { DomainFacts } from "@/lib/shared/model/domains";
import { toDomainNames } from "@/lib/infra/text/domain-names";
import type { Detail } from "@/lib/shared/model/events";
import { toCalendarDate } from "@/lib/shared/text/dates";
import { UnreadableError } from "../errors";
import { typeAndIdKey } from "../shared/dedupe-key";
import { because, unknownMeaning } from "../shared/meaning";
import { maskSecrets } from "../shared/masking";
import { detailsOf, isObject, listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { NormalisedEvent } from "../types";
import { KINDS } from "./catalogue";

const MAX_NAME_LENGTH = 200;
const kinds = new Map(KINDS.map((kind) => [kind.type, kind]));

/** Each family of events has its own key for the domain. `userEmail` is the customer's address and never counts. */
function domainsIn(type: string, data: JsonObject): string[] {
  const listed = [...listOf(data.mailboxDetails), ...listOf(data.domains)].filter(
    (item) => !(type.endsWith(".success") && /fail/i.test(textOf(objectOf(item).status) ?? "")),
  );
  const named = toDomainNames([data.domainName, data.domain, ...listed.map((item) => objectOf(item).domain ?? item)]);
  return named.length > 0 ? named : toDomainNames([textOf(data.email)?.split("@").slice(1).at(-1)]);
}

/** Older subscription events name no domain; their id leads back to the mailbox order that did. */
function refIn(data: JsonObject): string | undefined {
  const [order, another] = listOf(data.mailboxDetails);
  const subscription = textOf(data.subscriptionId ?? (another ? undefined : objectOf(order).subscriptionId));
  const ref = subscription ? `subscription:${subscription}` : textOf(data.domainId);
  return ref && ref.length <= MAX_NAME_LENGTH ? ref : undefined;
}

/** Only domain events date the domain: elsewhere `expiryDate` is a subscription's or a mailbox's. */
function datesIn(type: string, data: JsonObject): DomainFacts {
  if (!kinds.has(type) || !type.startsWith("domain.") || type.endsWith(".failed")) return {};
  return {
    expiresOn: toCalendarDate(data.expireOn) ?? toCalendarDate(data.expiryDate),
    registeredOn: type === "domain.order.success" ? toCalendarDate(data.creationTime) : undefined,
  };
}

/** Mailboxes and DNS can be had for a domain that is registered elsewhere. Their orders are not the domain's. */
function orderOrMention(type: string, data: JsonObject): DomainFacts {
  if (!type.startsWith("domain.")) return { mention: "hosting" };
  const orderId = textOf(data.orderId)?.slice(0, MAX_NAME_LENGTH);
  return orderId ? { orderId } : {};
}

function detailsIn(type: string, data: JsonObject, dates: DomainFacts): Detail[] {
  const mailboxes = listOf(data.mailboxDetails).flatMap((item) => listOf(objectOf(item).preWarmedUpMailboxes));
  return detailsOf({
    Reason: data.error ?? data.message,
    Registered: dates.registeredOn,
    Expires: dates.expiresOn,
    Years: data.years,
    Mailbox: data.email,
    Mailboxes: mailboxes.length > 0 ? mailboxes.map((mailbox) => objectOf(mailbox).email) : data.quantity,
    // Only the names: a changed value can be a password.
    Changed: Object.keys(objectOf(data.updatedFields)),
    "Mail provider": data.workspaceType ?? data.serviceProvider,
    "Subscription status": data.subscriptionStatus,
    "Subscription period starts": toCalendarDate(data.periodStart),
    "Subscription period ends": toCalendarDate(type.startsWith("mailbox.order.") ? data.expiryDate : data.periodEnd),
    "Subscription auto-renew": type.startsWith("subscription.") ? data.autoRenew : undefined,
    Description: data.description,
    Price: data.price,
    Customer: data.userEmail,
    "Customer id": data.userId,
    "Order id": data.orderId,
    "Subscription id": data.subscriptionId,
  });
}

export function normalise(payload: unknown, resolvedName?: string): NormalisedEvent {
  if (!isObject(payload)) throw new UnreadableError("The body is JSON, but not an object.");
  const name = typeof payload.event === "string" ? payload.event.trim() : "";
  if (!name || name.length > MAX_NAME_LENGTH)
    throw new UnreadableError('The body has no "event" name, so it is not a Cold Mail Reseller event.');

  const envelope = objectOf(maskSecrets(payload));
  const data = objectOf(envelope.data);
  const kind = kinds.get(name.toLowerCase());
  const type = kind?.type ?? name;
  const named = domainsIn(type, data);
  const domains = named.length > 0 ? named : toDomainNames([resolvedName]);
  const message = textOf(data.error) ?? textOf(data.message);
  const { status, summary, ...meaning } = kind?.meaning(domains) ?? unknownMeaning(type, domains, message);
  const reason = meaning.outcome === "failed" ? message : undefined;
  const dates = datesIn(type, data);
  const externalId = textOf(payload.eventId);

  return {
    ...meaning,
    summary: because(summary, reason),
    dedupeKey: typeAndIdKey(type, externalId, payload),
    externalId: externalId ?? null,
    type,
    domains,
    domainRef: refIn(data),
    facts: { ...dates, status, ...orderOrMention(type, data) },
    details: detailsIn(type, data, dates),
    payload: envelope,
  };
}

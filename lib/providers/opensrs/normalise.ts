import { toDomainNames } from "@/lib/infra/text/domain-names";
import type { Detail } from "@/lib/shared/model/events";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { toCalendarDate, toInstant } from "@/lib/shared/text/dates";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { UnreadableError } from "../errors";
import { maskForDedupeKey, maskSecrets } from "../shared/masking";
import { detailsOf, isObject, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { NormalisedEvent } from "../types";
import { interpret, nameserversOf } from "./meaning";

const WEBHOOK_NAME = /^opensrs\.(\w+)\.([\w.]+)$/i;

/** The queue and the emails give `object` and `event`. Webhooks are said to use `opensrs.<object>.<event>`. */
function typeOf(event: JsonObject): string | undefined {
  const name = textOf(event.event ?? event.event_type ?? event.type);
  const [object, action] = WEBHOOK_NAME.exec(name ?? "")?.slice(1) ?? [textOf(event.object), name];
  return object && action ? oneLine(`${object}.${action}`, 200).toUpperCase() : undefined;
}

/** In emails, the number 0 stands for no order. */
function idOf(value: unknown): string | undefined {
  const id = textOf(value);
  return id === "0" ? undefined : id;
}

/** The same text for the same content, whatever the key order and whether numbers came as text. */
function canonical(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(String(value));
  const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`);
  return `{${entries.sort().join()}}`;
}

function detailsFor(data: JsonObject): Detail[] {
  const years = Number(textOf(data.period));
  const words = (value: unknown): string | undefined => textOf(value)?.replaceAll("_", " ");
  return detailsOf({
    Expires: toCalendarDate(data.expiration_date),
    Period: years > 0 ? plural(years, "year") : undefined,
    Reason: data.reason,
    Deleted: toCalendarDate(data.deletion_date),
    "Redemption ends": toCalendarDate(data.redemption_grace_period_end_date),
    "Name servers": nameserversOf(data.nameserver_list),
    Verification: words(data.verification_status),
    Note: data.last_note,
    "Zone check": data.zone_check_status,
    "Change of registrant": words(data.trade_status),
    "Order type": words(data.order_reg_type),
    "Order status": words(data.order_status),
    "Claim status": words(data.claim_status),
    "Transfer status": words(data.transfer_status),
    "Email type": data.message_type,
    "Email status": words(data.message_status),
    "Sent to": data.to_address,
    "Domain id": idOf(data.domain_id),
    "Order id": idOf(data.order_id),
    "Transfer id": idOf(data.transfer_id),
  });
}

export function normalise(raw: unknown, resolvedName?: string): NormalisedEvent {
  const payload = maskSecrets(raw);
  if (!isObject(payload)) throw new UnreadableError("An OpenSRS event is a set of named fields, and this is not.");
  // The shape of a webhook's body is not known: the event, or just its data, may be wrapped in `data`.
  const wrapped = objectOf(payload.data);
  const event = "object_data" in wrapped ? { ...payload, ...wrapped } : payload;
  const type = typeOf(event);
  if (!type) throw new UnreadableError('It has no "object" and "event", so it is not an OpenSRS event.');

  const data = objectOf(event.object_data ?? event.data ?? event);
  const externalId = textOf(event.event_id ?? event.id) ?? null;
  const domains = toDomainNames([data.domain_name ?? resolvedName]);
  const occurredAt = toInstant(event.event_date ?? event.created_at);
  const orderId = idOf(data.order_id)?.slice(0, 200);
  const { status, facts, summary, ...meaning } = interpret(type, { data, domains, occurredAt });
  return {
    dedupeKey: externalId && externalId.length <= 200 ? externalId : sha256(canonical(maskForDedupeKey(raw))),
    externalId,
    type,
    ...meaning,
    summary: summary.replace(/^an unnamed/, "An unnamed"),
    domains,
    domainRef: idOf(data.domain_id),
    occurredAt,
    facts: Object.fromEntries(Object.entries({ status, orderId, ...facts }).filter(([, value]) => value !== undefined)),
    details: detailsFor(data),
    payload,
  };
}

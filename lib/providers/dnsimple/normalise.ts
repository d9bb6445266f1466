import type { DomainFacts } from "@/lib/shared/model/domains";
import { isReverseZone, toDomainNames } from "@/lib/infra/text/domain-names";
import { toInstant } from "@/lib/shared/text/dates";
import { UnreadableError } from "../errors";
import { typeAndIdKey } from "../shared/dedupe-key";
import { unknownMeaning } from "../shared/meaning";
import { maskSecrets } from "../shared/masking";
import { isObject, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { NormalisedEvent } from "../types";
import { HOSTING_CATEGORIES, interpret, REGISTRAR_CATEGORIES, type Reading } from "./meaning";
import { detailsIn, domainFacts, domainIdIn, domainNameIn, maskUrl } from "./objects";

const MAX_NAME_LENGTH = 200;

function masked(payload: JsonObject): JsonObject {
  const copy = objectOf(maskSecrets(payload));
  const webhook = objectOf(objectOf(copy.data).webhook);
  if (typeof webhook.url === "string") webhook.url = maskUrl(webhook.url);
  return copy;
}

/** Whether the event names the domain without showing that DNSimple is its registrar. */
function isHostingOnly({ category, status }: Reading, domain: JsonObject): boolean {
  if (status || REGISTRAR_CATEGORIES.includes(category)) return false;
  return domain.state === undefined ? HOSTING_CATEGORIES.includes(category) : domain.state === "hosted";
}

function factsOf(reading: Reading, domain: JsonObject): DomainFacts {
  const recordUpdatedAt = toInstant(domain.updated_at)?.toISOString();
  // After a renewal or a restore, an object that still says `expired` also has the old expiry.
  const stale = reading.status === "active" && domain.state === "expired";
  return {
    ...domainFacts(domain),
    ...(stale && { expiresOn: undefined }),
    ...reading.facts,
    status: reading.status,
    ...(isHostingOnly(reading, domain) && { mention: "hosting" }),
    ...(recordUpdatedAt && { recordUpdatedAt }),
  };
}

export function normalise(payload: unknown, resolvedName?: string): NormalisedEvent {
  if (!isObject(payload)) throw new UnreadableError("The body is JSON, but not an object.");
  const name = typeof payload.name === "string" ? payload.name.trim() : "";
  if (!name || name.length > MAX_NAME_LENGTH)
    throw new UnreadableError('The body has no event "name", so it is not a DNSimple event.');

  const envelope = masked(payload);
  const data = objectOf(envelope.data);
  const domains = toDomainNames([domainNameIn(data) ?? resolvedName]);
  const known = interpret(name.toLowerCase(), data, domains);
  const type = known ? name.toLowerCase() : name;
  const reading = known ?? unknownMeaning(type, domains);
  const externalId = textOf(payload.request_identifier);

  return {
    dedupeKey: typeAndIdKey(type, externalId, payload),
    externalId: externalId ?? null,
    type,
    category: reading.category,
    outcome: reading.outcome,
    severity: reading.severity,
    summary: reading.summary,
    domains,
    domainRef: domainIdIn(data),
    facts: domains.some(isReverseZone) ? { mention: "hosting" } : factsOf(reading, objectOf(data.domain)),
    details: detailsIn(envelope),
    payload: envelope,
  };
}

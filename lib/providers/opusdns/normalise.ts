import type { DomainFacts } from "@/lib/shared/model/domains";
import type { Detail } from "@/lib/shared/model/events";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { toInstant } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { oneLine } from "@/lib/shared/text/strings";
import { detailsOf, isObject, listOf, objectOf, readJson, textOf } from "../shared/payload";
import type { NormalisedEvent } from "../types";
import { REGISTRY_MESSAGE } from "./catalogue";
import { changedFields, contentOf, parseEvent, type OpusdnsEvent } from "./event";
import { deadlinesOf, factsOfEvent } from "./facts";
import { meaningOfEvent } from "./meaning";

const DEADLINE_LABELS = new Map([
  ["verification", "Verify by"],
  ["dedelegation", "Removal from DNS due"],
  ["deletion", "Deletion due"],
]);

/** One event, a list of them, or a saved page of the event list. */
export function read(body: Buffer): unknown[] {
  return readJson(body).flatMap((value) =>
    isObject(value) && Array.isArray(value.results) ? listOf(value.results) : [value],
  );
}

function formatTime(value: unknown): string | undefined {
  const at = toInstant(value)?.toISOString();
  return at && `${formatDay(at.slice(0, 10))}, ${at.slice(11, 16)} UTC`;
}

function formatCode(value: unknown): string | undefined {
  return textOf(value)?.replaceAll("_", " ");
}

function flattenValue(value: unknown): unknown[] {
  if (isObject(value)) return Object.values(value).flatMap(flattenValue);
  if (Array.isArray(value)) return value.flatMap(flattenValue);
  return [typeof value === "boolean" ? (value ? "on" : "off") : value];
}

function detailsOfEvent(event: OpusdnsEvent, facts: DomainFacts): Detail[] {
  const { details, part } = event;
  const deadlines = deadlinesOf(details.verification_deadlines).map(({ kind, at }): [string, unknown] => [
    DEADLINE_LABELS.get(kind) ?? `Deadline (${kind})`,
    formatTime(at),
  ]);
  return detailsOf({
    Message: event.message,
    Error: event.error.detail,
    "Error code": event.error.code,
    Concerns: event.aboutDomain && event.domains.length > 0 ? undefined : event.objectId,
    "New expiry": facts.expiresOn,
    "To verify": listOf(details.verification_claims).map(formatCode),
    "Required by": details.source === "REGISTRY" ? "The registry" : details.source,
    ...Object.fromEntries(deadlines),
    Registrant: listOf(details.registrants)
      .map(objectOf)
      .map(({ name, email }) => [textOf(name), textOf(email)].filter(Boolean).join(", ")),
    Changed: changedFields(event).map(formatCode),
    Before: flattenValue(part.before),
    After: flattenValue(part.after),
    Status: formatCode(part.status),
    Note: part.message,
    "Previous registrant": details.prior_registrant_id,
    "New registrant": details.new_registrant_id,
    "Confirmed through": formatCode(details.confirmation_method),
    "Confirm by": formatTime(details.confirmation_deadline),
    "Transfer lock waived": details.transfer_lock_opt_out,
    "Transfer locked until": formatTime(details.transfer_lock_until),
  });
}

export function normalise(raw: unknown, resolvedName?: string): NormalisedEvent {
  const event = parseEvent(raw, resolvedName);
  const { payload } = event;
  const type = event.type ? oneLine([event.type, event.subtype].filter(Boolean).join("."), 200) : REGISTRY_MESSAGE;
  const meaning = meaningOfEvent(event, type);
  const facts = factsOfEvent(event, meaning);
  const id = textOf(payload.event_id);
  return {
    // The schema does not require an id.
    dedupeKey: sha256(id ?? contentOf(raw)),
    externalId: id ?? null,
    type,
    category: meaning.category,
    outcome: meaning.outcome,
    severity: meaning.severity,
    summary: meaning.summary,
    domains: event.domains,
    domainRef: event.domainRef,
    occurredAt: toInstant(payload.created_on),
    facts,
    details: detailsOfEvent(event, facts),
    payload,
  };
}

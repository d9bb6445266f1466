import type { DomainFacts } from "@/lib/shared/model/domains";
import type { Detail } from "@/lib/shared/model/events";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { toInstant } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import { detailsOf, isObject, listOf, objectOf, readJson, textOf } from "../shared/payload";
import type { NormalisedEvent } from "../types";
import { REGISTRY_MESSAGE } from "./catalogue";
import { changedFields, parseEvent, type OpusdnsEvent } from "./event";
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

function timeWords(value: unknown): string | undefined {
  const at = toInstant(value);
  return at && `${at.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

function codeWords(value: unknown): string | undefined {
  return textOf(value)?.replaceAll("_", " ");
}

function valueWords(value: unknown): unknown[] {
  if (isObject(value)) return Object.values(value).flatMap(valueWords);
  if (Array.isArray(value)) return value.flatMap(valueWords);
  return [typeof value === "boolean" ? (value ? "on" : "off") : value];
}

function detailsOfEvent(event: OpusdnsEvent, facts: DomainFacts): Detail[] {
  const { details, part } = event;
  const deadlines = deadlinesOf(details).map(({ kind, at }): [string, unknown] => [
    DEADLINE_LABELS.get(kind) ?? `Deadline (${kind})`,
    timeWords(at),
  ]);
  return detailsOf({
    Message: event.message,
    Error: event.error.detail,
    "Error code": event.error.code,
    Concerns: event.aboutDomain && event.domains.length > 0 ? undefined : event.objectId,
    "New expiry": facts.expiresOn,
    "To verify": listOf(details.verification_claims).map(codeWords),
    "Required by": details.source === "REGISTRY" ? "The registry" : details.source,
    ...Object.fromEntries(deadlines),
    Registrant: listOf(details.registrants)
      .map(objectOf)
      .map(({ name, email }) => [textOf(name), textOf(email)].filter(Boolean).join(", ")),
    Changed: changedFields(event).map(codeWords),
    Before: valueWords(part.before),
    After: valueWords(part.after),
    Status: codeWords(part.status),
    Note: part.message,
    "Previous registrant": details.prior_registrant_id,
    "New registrant": details.new_registrant_id,
    "Confirmed through": codeWords(details.confirmation_method),
    "Confirm by": timeWords(details.confirmation_deadline),
    "Transfer lock waived": details.transfer_lock_opt_out,
    "Transfer locked until": timeWords(details.transfer_lock_until),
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
    // The schema does not require an id. Acknowledging must not make such an event a new one.
    dedupeKey: sha256(id ?? JSON.stringify({ ...payload, acknowledged_on: undefined })),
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

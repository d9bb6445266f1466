import type { DomainFacts } from "@/lib/shared/model/domains";
import { toDomainNames } from "@/lib/infra/text/domain-names";
import type { Category, Outcome, Severity } from "@/lib/shared/model/events";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { toCalendarDate, toInstant } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import { UnreadableError } from "../errors";
import {
  because,
  meaningOf,
  noticeMeaning,
  registryMessageMeaning,
  subjectOf,
  unknownMeaning,
  type Meaning,
  type Operation,
  type Stage,
} from "../shared/meaning";
import { maskForDedupeKey, maskSecrets } from "../shared/masking";
import { detailsOf, isObject, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { NormalisedEvent } from "../types";
import { deadlinesOf } from "./list-row";

const TEST_EVENT = "testEvent";

const OPERATIONS = new Map<string, [Operation, Stage]>([
  ["registrationPending", ["registration", "pending"]],
  ["registrationCompleted", ["registration", "succeeded"]],
  ["registrationFailed", ["registration", "failed"]],
  ["incomingTransferPending", ["transfer_in", "pending"]],
  ["incomingTransferCompleted", ["transfer_in", "succeeded"]],
  ["incomingTransferFailed", ["transfer_in", "failed"]],
  ["incomingTransferCanceled", ["transfer_in", "cancelled"]],
  ["outgoingTransferPending", ["transfer_out", "pending"]],
  ["outgoingTransferCompleted", ["transfer_out", "succeeded"]],
  ["outgoingTransferCanceled", ["transfer_out", "cancelled"]],
  ["deletionCompleted", ["deletion", "succeeded"]],
  ["deletionFailed", ["deletion", "failed"]],
  ["tradePending", ["registrant", "pending"]],
  ["tradeFailed", ["registrant", "failed"]],
  ["restoreFailed", ["restore", "failed"]],
]);

const OTHERS = new Map<string, [Category, Outcome, Severity, (domain: string, reason?: string) => string]>([
  [TEST_EVENT, ["test", "info", "info", () => "Openprovider's test event arrived"]],
  ["updateCompleted", ["settings", "succeeded", "info", (domain) => `Settings of ${domain} changed`]],
  ["updateFailed", ["settings", "failed", "warning", (domain, why) => because(`A change to ${domain} failed`, why)]],
  [
    "disputeReceived",
    ["dispute", "pending", "critical", (domain, text) => because(`A dispute over ${domain} was opened`, text)],
  ],
  ["disputeClosed", ["dispute", "info", "info", (domain) => `The dispute over ${domain} was closed`]],
]);

const STATUS_WORDS = new Map([
  ["ACT", "Active"],
  ["REQ", "Requested"],
  ["PEN", "Waiting for information"],
  ["SCH", "Transfer scheduled"],
  ["FAI", "Failed"],
  ["DEL", "Deleted or moved away"],
  ["RRQ", "Restore requested"],
]);

function meaningOfEvent(type: string, domains: string[], data: JsonObject): Meaning {
  const reason = textOf(data.registryMessage) ?? textOf(data.comments);
  const [operation, stage] = OPERATIONS.get(type) ?? [];
  if (operation && stage === "pending") return noticeMeaning(operation, domains, reason);
  if (operation && stage) return meaningOf(operation, stage, domains, stage === "succeeded" ? undefined : reason);
  if (type === "messageReceived") return registryMessageMeaning(domains, reason);
  const other = OTHERS.get(type);
  if (!other) return unknownMeaning(type, domains, reason);
  const [category, outcome, severity, sentence] = other;
  return { category, outcome, severity, summary: sentence(subjectOf(domains), reason) };
}

/** The status follows from the type, never from `data.status`: `DEL` also stands for a domain that moved away. */
function factsOf(type: string, data: JsonObject, { status, category, outcome }: Meaning): DomainFacts {
  const registeredOn = type === "registrationCompleted" ? toCalendarDate(data.activationDate) : undefined;
  return {
    ...(status && { status }),
    ...deadlinesOf(data.renewalDate, data.expirationDate),
    ...(registeredOn && { registeredOn }),
    ...(category === "dispute" && { dispute: outcome === "pending" ? "open" : "closed" }),
  };
}

function inKeyOrder(_key: string, value: unknown): unknown {
  return isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/**
 * `id` may not be unique and `timeStamp` may change on a retry, so the key is the id, type and data together. The time
 * counts only where nothing else tells events apart: without an id, and for test events, which may all share one.
 */
function dedupeKeyOf(id: string | undefined, type: string, raw: JsonObject): string {
  const payload = objectOf(maskForDedupeKey(raw));
  const time = id === undefined || type === TEST_EVENT ? textOf(payload.timeStamp) : undefined;
  return sha256(JSON.stringify([id, type, payload.data, time], inKeyOrder));
}

export function normalise(raw: unknown, resolvedName?: string): NormalisedEvent {
  if (!isObject(raw)) throw new UnreadableError("An Openprovider event must be a JSON object.");
  const type = typeof raw.eventType === "string" ? oneLine(raw.eventType, 200) : "";
  if (!type) throw new UnreadableError("This is not an Openprovider event: it has no eventType.");

  const payload = objectOf(maskSecrets(raw));
  // A test event's data may be made up, and must never become a domain.
  const data = type === TEST_EVENT ? {} : objectOf(payload.data);
  const domainRef = textOf(data.domainId || undefined);
  const domains = toDomainNames([data.domain, domainRef && resolvedName]).slice(0, 1);
  const meaning = meaningOfEvent(type, domains, data);
  const facts = factsOf(type, data, meaning);
  const id = textOf(payload.id);
  const status = textOf(data.status);
  return {
    dedupeKey: dedupeKeyOf(id, type, raw),
    externalId: id ?? null,
    type,
    category: meaning.category,
    outcome: meaning.outcome,
    severity: meaning.severity,
    summary: meaning.summary,
    domains,
    domainRef,
    occurredAt: toInstant(payload.timeStamp),
    facts,
    details: detailsOf({
      Action: data.action,
      Status: status && (STATUS_WORDS.get(status.toUpperCase()) ?? status),
      "Registry message": data.registryMessage,
      Comments: data.comments,
      "Ordered on": toCalendarDate(data.orderDate),
      "Active since": toCalendarDate(data.activationDate),
      "Renew by": facts.renewBy,
      Expires: facts.expiresOn,
    }),
    payload,
  };
}

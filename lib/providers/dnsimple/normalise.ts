import type { DomainFacts } from "@/lib/shared/model/domains";
import { toDomainNames } from "@/lib/infra/text/domain-names";
import { UnreadableError } from "../errors";
import { typeAndIdKey } from "../shared/identity";
import { expiredMeaning, meaningOf, subjectOf, unknownMeaning, type Meaning, type Operation } from "../shared/meaning";
import { isObject, listOf, maskSecrets, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { NormalisedEvent } from "../types";
import { fillIn, OPERATIONS, STATES } from "./catalogue";
import { KINDS } from "./kinds";
import { detailsIn, domainFacts, domainIdIn, domainNameIn, maskUrl, STATUS_OF_STATE } from "./objects";

type Reading = Meaning & { facts?: DomainFacts };

const MAX_NAME_LENGTH = 200;
const kinds = new Map(KINDS.map((kind) => [kind.type, kind]));

const OPERATION_OF_REASON = new Map<unknown, Operation>([
  ["registration", "registration"],
  ["transfer_in", "transfer_in"],
  ["transfer_out", "transfer_out"],
  ["renewal", "renewal"],
  ["restoration", "restore"],
  ["registration_removed", "deletion"],
]);

function stateChange(change: JsonObject, domains: string[]): Reading | undefined {
  const operation = OPERATION_OF_REASON.get(change.reason);
  if (operation) return meaningOf(operation, "succeeded", domains);
  return change.reason === "expiration" || change.to === "expired" ? expiredMeaning(domains) : undefined;
}

/** The meaning comes from the name: the objects beside it can show the state from before the event. */
function interpret(name: string, data: JsonObject, domains: string[]): Reading | undefined {
  const change = objectOf(data.state_change);
  const changed = name === "domain.state_change" ? stateChange(change, domains) : undefined;
  if (changed) return changed;

  const kind = kinds.get(name);
  if (kind) {
    const { category, outcome = "succeeded", severity = "info", facts } = kind;
    const status = facts?.status ?? STATUS_OF_STATE.get(change.to ?? objectOf(data.domain).state);
    return { category, outcome, severity, summary: fillIn(kind.sentence, subjectOf(domains)), status, facts };
  }

  const [base = "", state, ...rest] = name.split(":");
  const stage = rest.length === 0 ? STATES.get(state) : undefined;
  const operation = OPERATIONS.get(base)?.operation;
  if (stage && operation) return meaningOf(operation, stage, domains);

  const unfinished = kinds.get(base);
  if (!stage || !unfinished) return undefined;
  const about = domains.length > 0 ? ` for ${subjectOf(domains)}` : "";
  return {
    category: unfinished.category,
    outcome: stage,
    severity: stage === "failed" ? "warning" : "info",
    summary: `The change ${base}${about} ${stage === "cancelled" ? "was cancelled" : state}`,
  };
}

function masked(payload: JsonObject): JsonObject {
  const copy = objectOf(maskSecrets(payload));
  const webhook = objectOf(objectOf(copy.data).webhook);
  if (typeof webhook.url === "string") webhook.url = maskUrl(webhook.url);
  return copy;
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
  const { status, facts, ...meaning }: Reading = known ?? unknownMeaning(type, domains);
  // The OpenAPI file has objects here, where recordings have host names.
  const nameservers = toDomainNames(listOf(data.name_servers).map((host) => objectOf(host).name ?? host));
  const externalId = textOf(payload.request_identifier);

  return {
    ...meaning,
    dedupeKey: typeAndIdKey(type, externalId, payload),
    externalId: externalId ?? null,
    type,
    domains,
    domainRef: domainIdIn(data),
    facts: {
      ...domainFacts(objectOf(data.domain)),
      ...facts,
      status,
      ...(type === "domain.delegation_change" && nameservers.length > 0 && { nameservers }),
    },
    details: detailsIn(envelope),
    payload: envelope,
  };
}

import type { DomainFacts } from "@/lib/shared/model/domains";
import type { Category } from "@/lib/shared/model/events";
import { toDomainNames } from "@/lib/infra/text/domain-names";
import {
  expiredMeaning,
  meaningOf,
  nameserversMeaning,
  settingMeaning,
  subjectOf,
  type Meaning,
  type Operation,
} from "../shared/meaning";
import { listOf, objectOf, type JsonObject } from "../shared/payload";
import { fillIn, OPERATIONS, STATES } from "./catalogue";
import { KINDS } from "./kinds";
import { STATUS_OF_STATE } from "./objects";

export type Reading = Meaning & { facts?: DomainFacts };

const kinds = new Map(KINDS.map((kind) => [kind.type, kind]));

const OPERATION_OF_REASON = new Map<unknown, Operation>([
  ["registration", "registration"],
  ["transfer_in", "transfer_in"],
  ["transfer_out", "transfer_out"],
  ["renewal", "renewal"],
  ["restoration", "restore"],
  ["registration_removed", "deletion"],
]);

/** DNSimple offers these for any domain, wherever it is registered. */
export const HOSTING_CATEGORIES: readonly Category[] = ["dns", "mailbox", "certificate"];

/** Orders and departures. A domain is `hosted` before it arrives and after it leaves, so the state says nothing here. */
export const REGISTRAR_CATEGORIES: readonly Category[] = [...OPERATION_OF_REASON.values(), "expiry"];

/** The domain has left DNSimple's care, and the event does not say where it went. */
function departure(summary: string): Reading {
  return { category: "account", outcome: "info", severity: "critical", summary, status: "missing" };
}

export function noLongerRegistered(subject: string): Reading {
  return departure(`${subject} is no longer registered at DNSimple`);
}

/** `domain.delete` removes a domain from the account. It never ends a registration. */
export function removal(subject: string, hosted: boolean): Reading {
  if (!hosted) return departure(`${subject} was removed from the DNSimple account, but its registration has not ended`);
  const summary = `${subject} was removed from DNSimple, which only hosted its DNS`;
  return { category: "dns", outcome: "succeeded", severity: "warning", summary };
}

function stateChange({ reason, from, to }: JsonObject, domains: string[]): Reading | undefined {
  const operation = OPERATION_OF_REASON.get(reason);
  if (operation) return meaningOf(operation, "succeeded", domains);
  if (reason === "expiration" || to === "expired") return expiredMeaning(domains);
  return to === "hosted" && from !== "hosted" ? noLongerRegistered(subjectOf(domains)) : undefined;
}

function delegationChange(data: JsonObject, domains: string[]): Reading {
  // The OpenAPI file has objects here, where recordings have host names.
  const nameservers = toDomainNames(listOf(data.name_servers).map((host) => objectOf(host).name ?? host));
  return { ...nameserversMeaning(domains, nameservers), facts: nameservers.length > 0 ? { nameservers } : {} };
}

/** The meaning comes from the name: the objects beside it can show the state from before the event. */
export function interpret(name: string, data: JsonObject, domains: string[]): Reading | undefined {
  const change = objectOf(data.state_change);
  const state = objectOf(data.domain).state;
  const changed = name === "domain.state_change" ? stateChange(change, domains) : undefined;
  if (changed) return changed;
  if (name === "domain.delete") return removal(subjectOf(domains), state === "hosted");

  const status = STATUS_OF_STATE.get(change.to ?? state);
  if (name === "domain.delegation_change") return { ...delegationChange(data, domains), status };
  const kind = kinds.get(name);
  if (kind) {
    const { category, outcome = "succeeded", severity = "info", facts } = kind;
    const plain = { category, outcome, severity, summary: fillIn(kind.sentence, subjectOf(domains)) };
    return { ...(settingMeaning(facts ?? {}, domains) ?? plain), status, facts };
  }

  const [base = "", suffix, ...rest] = name.split(":");
  const stage = rest.length === 0 ? STATES.get(suffix) : undefined;
  const operation = OPERATIONS.get(base)?.operation;
  if (stage && operation) return meaningOf(operation, stage, domains);

  const unfinished = kinds.get(base);
  if (!stage || !unfinished) return undefined;
  const about = domains.length > 0 ? ` for ${subjectOf(domains)}` : "";
  return {
    category: unfinished.category,
    outcome: stage,
    severity: stage === "failed" ? "warning" : "info",
    summary: `The change ${base}${about} ${stage === "cancelled" ? "was cancelled" : suffix}`,
  };
}

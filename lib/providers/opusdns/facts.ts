import type { DomainFacts, DomainStatus, VerificationDeadline, VerificationState } from "@/lib/shared/model/domains";
import { toDomainNames } from "@/lib/infra/text/domain-names";
import { toCalendarDate, toInstant } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import type { Meaning } from "../shared/meaning";
import { isObject, listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import { changedFields, type OpusdnsEvent } from "./event";

const VERIFICATION_STATES = new Map<string | undefined, VerificationState>([
  ["NOTIFICATION", "pending"],
  ["REMINDER", "pending"],
  ["OVERDUE", "overdue"],
  ["SUCCESS", "verified"],
  ["FAILURE", "failed"],
  ["CANCELED", "not_needed"],
]);

export function deadlinesOf(details: JsonObject): VerificationDeadline[] {
  return listOf(details.verification_deadlines)
    .map(objectOf)
    .flatMap(({ type, date }) => {
      const at = toInstant(date)?.toISOString();
      return at ? [{ kind: oneLine(textOf(type) ?? "verification", 50), at }] : [];
    });
}

/** The settings of a domain, from the domain itself or from the changed part of one. */
function settingsOf({ nameservers, renewal_mode: mode, transfer_lock: lock }: JsonObject): DomainFacts {
  const hosts = toDomainNames(listOf(nameservers).map((host) => (isObject(host) ? host.hostname : host)));
  return {
    ...(hosts.length > 0 && { nameservers: hosts }),
    ...((mode === "renew" || mode === "expire") && { autoRenew: mode === "renew" }),
    ...(typeof lock === "boolean" && { transferLock: lock }),
  };
}

/** `after` may be any JSON: values keyed by field, or the bare value of the only field. */
function changesOf(event: OpusdnsEvent): DomainFacts {
  const { after, status } = event.part;
  if (status === "unconfirmed") return {};
  const [field, ...others] = changedFields(event);
  return settingsOf(isObject(after) ? after : field && others.length === 0 ? { [field]: after } : {});
}

export function factsOfEvent(event: OpusdnsEvent, { status, outcome }: Meaning): DomainFacts {
  if (!event.aboutDomain) return {};
  const { details } = event;
  const done = outcome === "succeeded";
  // The date is the new expiry, which a renewal that has not gone through does not have.
  const expiresOn =
    done || outcome === "info"
      ? (toCalendarDate(details.expires_on) ?? toCalendarDate(details.registration_expiration_date))
      : undefined;
  const state = event.type === "VERIFICATION" ? VERIFICATION_STATES.get(event.subtype) : undefined;
  const caseId = textOf(details.verification_id);
  const deadlines = deadlinesOf(details);
  return {
    ...(status && { status }),
    ...(expiresOn && { expiresOn }),
    ...(done && event.type === "MODIFICATION" && changesOf(event)),
    ...(state && { verification: { state, ...(caseId && { caseId }), ...(deadlines.length > 0 && { deadlines }) } }),
  };
}

function statusOf(domain: JsonObject, expiresOn: string | undefined): DomainStatus {
  const marks = [
    ...listOf(domain.registry_statuses),
    ...listOf(domain.status_tags).map((tag) => objectOf(tag).tag_type),
  ];
  const has = (...wanted: string[]): boolean => wanted.some((mark) => marks.includes(mark));
  const deletedAt = toInstant(domain.deleted_on);
  if ((deletedAt && deletedAt <= new Date()) || has("pendingDelete", "redemptionPeriod")) return "deleted";
  if (has("CREATE_REQUESTED", "INBOUND_TRANSFER_PENDING", "pendingCreate")) return "pending";
  if (has("OUTBOUND_TRANSFER_PENDING", "pendingTransfer")) return "transferring_out";
  if (expiresOn && expiresOn < new Date().toISOString().slice(0, 10)) return "expired";
  return has("clientHold", "serverHold") ? "suspended" : "active";
}

/** Picks named values only: a listed domain also holds its transfer auth code. */
export function factsOfDomain(domain: JsonObject): DomainFacts {
  const expiresOn = toCalendarDate(domain.expires_on);
  const registeredOn = toCalendarDate(domain.registered_on);
  return {
    status: statusOf(domain, expiresOn),
    ...(expiresOn && { expiresOn }),
    ...(registeredOn && { registeredOn }),
    ...settingsOf(domain),
  };
}

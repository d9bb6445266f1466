import type { DomainFacts, VerificationDeadline, VerificationState } from "@/lib/shared/model/domains";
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

/** Who asked for a verification, where an older event does not say. */
export const DEFAULT_SOURCE = "REGISTRY";

export function statusTagsOf({ status_tags: tags }: JsonObject): unknown[] {
  return listOf(tags).map((tag) => (isObject(tag) ? tag.tag_type : tag));
}

export function deadlinesOf(list: unknown): VerificationDeadline[] {
  return listOf(list)
    .map(objectOf)
    .flatMap(({ type, date }) => {
      const at = toInstant(date)?.toISOString();
      return at ? [{ kind: oneLine(textOf(type) ?? "verification", 50), at }] : [];
    });
}

/** The settings of a domain, from the domain itself or from the changed part of one. */
export function settingsOf({ nameservers, renewal_mode: mode, transfer_lock: lock }: JsonObject): DomainFacts {
  const hosts = toDomainNames(listOf(nameservers).map((host) => (isObject(host) ? host.hostname : host)));
  return {
    ...(hosts.length > 0 && { nameservers: hosts }),
    ...((mode === "renew" || mode === "expire") && { autoRenew: mode === "renew" }),
    ...(typeof lock === "boolean" && { transferLock: lock }),
  };
}

/** `after` may be any JSON: values keyed by field, or the bare value of the only field. */
export function changesOf(event: OpusdnsEvent): DomainFacts {
  const { after, status } = event.part;
  if (status === "unconfirmed") return {};
  const [field, ...others] = changedFields(event);
  return settingsOf(isObject(after) ? after : field && others.length === 0 ? { [field]: after } : {});
}

export function factsOfEvent(event: OpusdnsEvent, { status, outcome }: Meaning): DomainFacts {
  if (!event.aboutDomain) return {};
  const { details } = event;
  if (statusTagsOf(details).includes("EXTERNAL")) return { mention: "mirror" };
  const done = outcome === "succeeded";
  // The date is the new expiry, which a renewal that has not gone through does not have.
  const expiresOn =
    done || outcome === "info"
      ? (toCalendarDate(details.expires_on) ?? toCalendarDate(details.registration_expiration_date))
      : undefined;
  const state = event.type === "VERIFICATION" ? VERIFICATION_STATES.get(event.subtype) : undefined;
  // A source has one case at a time, so its later case replaces its earlier one.
  const caseId = oneLine(textOf(details.source) ?? DEFAULT_SOURCE, 50).toUpperCase();
  const deadlines = deadlinesOf(details.verification_deadlines);
  return {
    ...(status && { status }),
    ...(expiresOn && { expiresOn }),
    ...(done && event.type === "MODIFICATION" && changesOf(event)),
    ...(state && { verification: { state, caseId, ...(deadlines.length > 0 && { deadlines }) } }),
  };
}

import type { DomainFacts, VerificationFacts } from "@/lib/shared/model/domains";
import { toDomainName } from "@/lib/infra/text/domain-names";
import { toCalendarDate, toInstant } from "@/lib/shared/text/dates";
import { hasLapsed } from "../shared/lapsed";
import { isObject, listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { ListContext, ListedDomain } from "../types";
import { deadlinesOf, settingsOf, statusTagsOf } from "./facts";

/** `active_verifications` is replacing `verification_required`. Its shape is unconfirmed, so both spellings are read. */
function verificationOf(row: JsonObject): VerificationFacts {
  const cases = [row.verification_required, ...listOf(row.active_verifications)].filter(isObject);
  if (cases.length === 0 && !statusTagsOf(row).includes("VERIFICATION_REQUIRED")) return { state: "not_needed" };
  const deadlines = cases.flatMap((each) => deadlinesOf(each.deadlines ?? each.verification_deadlines));
  return { state: "pending", ...(deadlines.length > 0 && { deadlines }) };
}

/** Reads the registry's statuses (camelCase) and OpusDNS's own tags (upper case), the most final first. */
function statusFactsOf(row: JsonObject, facts: DomainFacts, now: Date): DomainFacts {
  const flags = [...listOf(row.registry_statuses), ...statusTagsOf(row)];
  const has = (...wanted: string[]): boolean => wanted.some((flag) => flags.includes(flag));
  const hasPassed = (time: unknown): boolean => (toInstant(time)?.getTime() ?? Infinity) <= now.getTime();

  if (has("redemptionPeriod")) {
    const redemptionEndsOn = toCalendarDate(row.deleted_on);
    return { status: "deleted", ...(redemptionEndsOn && { redemptionEndsOn }) };
  }
  if (has("pendingDelete", "deleted") || hasPassed(row.canceled_on) || hasPassed(row.deleted_on))
    return { status: "deleted" };
  if (has("CREATE_REQUESTED", "INBOUND_TRANSFER_PENDING", "pendingCreate")) return { status: "pending" };
  if (has("OUTBOUND_TRANSFER_PENDING")) return { status: "transferring_out" };
  // The registry has one status for both directions, and the tag that tells them apart comes later.
  if (has("pendingTransfer")) return { status: "pending", transferPending: true };
  if (hasLapsed(facts, now)) return { status: "expired" };
  return { status: has("clientHold", "serverHold") ? "suspended" : "active" };
}

/** Picks named values only: a row also holds the domain's transfer auth code. */
function factsOf(row: JsonObject, now: Date): DomainFacts {
  // A copy of a domain at another registrar. Its values can be out of date.
  if (statusTagsOf(row).includes("EXTERNAL")) return { mention: "mirror" };
  const expiresOn = toCalendarDate(row.expires_on);
  const registeredOn = toCalendarDate(row.registered_on);
  const facts = { ...(expiresOn && { expiresOn }), ...(registeredOn && { registeredOn }), ...settingsOf(row) };
  return { ...statusFactsOf(row, facts, now), ...facts, verification: verificationOf(row) };
}

export function readListRow(raw: unknown, { now }: ListContext): ListedDomain | undefined {
  const row = objectOf(raw);
  const name = toDomainName(row.name);
  return name ? { name, ref: textOf(row.domain_id), facts: factsOf(row, now) } : undefined;
}

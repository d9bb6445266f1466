import { SAME_EXPIRY } from "@/lib/core/state/ranks";
import type { DomainFacts, Registrar } from "@/lib/shared/model/domains";
import { addDays, DAY } from "@/lib/shared/text/dates";
import { hasStatus, type RegistryRecord } from "./record";

// What a registry's record means for a domain.

/** How long after expiry a registrar can usually still hand back the added year, and how long redemption then lasts. */
const GRACE_DAYS = 45;
const REDEMPTION_DAYS = 30;
const LOCKS = ["client transfer prohibited", "server transfer prohibited", "transfer prohibited", "locked"];

export interface Reading {
  record: RegistryRecord;
  previous?: RegistryRecord;
  /** What Herald believed before. */
  known: Pick<DomainFacts, "expiresOn" | "redemptionEndsOn">;
  today: string;
}

function isInRedemption(record: RegistryRecord): boolean {
  return hasStatus(record, "redemption period", "pending restore");
}

function statusOf(record: RegistryRecord): DomainFacts["status"] {
  if (isInRedemption(record) || hasStatus(record, "pending delete")) return "deleted";
  return hasStatus(record, "client hold", "server hold") ? "suspended" : "active";
}

/** Many registries add a year at expiry, and take it back if nobody pays. Until that is settled, the old date stands. */
function expiryFacts({ record, previous, known, today }: Reading): DomainFacts {
  const { expiresOn } = record;
  if (!expiresOn) return {};
  const yearBefore = `${Number(expiresOn.slice(0, 4)) - 1}${expiresOn.slice(4).replace("-02-29", "-02-28")}`;
  const isPastBy = (days: number): boolean => today >= addDays(yearBefore, -1) && today <= addDays(yearBefore, days);
  const marked = hasStatus(record, "auto renew period") || statusOf(record) === "deleted";
  // Not every registry marks it, so a date that jumps once the known one has come is doubted too.
  const jumped = Math.abs(Date.parse(known.expiresOn ?? "") - Date.parse(yearBefore)) <= SAME_EXPIRY;
  const settled = hasStatus(record, "renew period") || hasStatus(previous, "auto renew period");
  const yearAdded = marked ? isPastBy(2 * GRACE_DAYS) : jumped && !settled && isPastBy(GRACE_DAYS);
  return { expiresOn: yearAdded ? yearBefore : expiresOn, yearAdded };
}

/** An estimate, as no registry publishes it. It never passes while the registry still shows redemption. */
function redemptionEnd({ record, known, today }: Reading): string | undefined {
  const { redemptionEndsOn: end } = known;
  if (!isInRedemption(record)) return statusOf(record) === "deleted" ? endedBy(end, today) : undefined;
  const { changedOn } = record;
  const start = changedOn && Date.parse(today) - Date.parse(changedOn) < REDEMPTION_DAYS * DAY ? changedOn : today;
  const estimate = end ?? addDays(start, REDEMPTION_DAYS);
  return estimate > addDays(today, 1) ? estimate : addDays(today, 2);
}

/** The end of redemption, now that it is certainly over. */
export function endedBy(end: string | undefined, today: string): string | undefined {
  return end && end >= addDays(today, -1) ? addDays(today, -2) : end;
}

/** Names are respelled and handles are local, so the IANA id is compared where there is one. */
function registrarOf({ registrar: name, registrarIanaId, registrarHandle }: RegistryRecord): Registrar | undefined {
  if (registrarIanaId) return { key: `iana:${registrarIanaId}`, name: name ?? `registrar ${registrarIanaId}` };
  if (!name) return undefined;
  const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return { key: registrarHandle ? `handle:${letters(registrarHandle)}` : `name:${letters(name)}`, name };
}

export function factsOf(reading: Reading): DomainFacts {
  const { record } = reading;
  return {
    status: statusOf(record),
    registeredOn: record.registeredOn ?? undefined,
    ...expiryFacts(reading),
    redemptionEndsOn: redemptionEnd(reading),
    // With no statuses at all, the lock is unknown and not off.
    transferLock: record.statuses ? hasStatus(record, ...LOCKS) : undefined,
    nameservers: record.nameservers ?? undefined,
    registrar: registrarOf(record),
    transferPending: hasStatus(record, "pending transfer") || undefined,
  };
}

import type { DomainFacts } from "@/lib/shared/model/domains";
import { toDomainName, toDomainNames } from "@/lib/infra/text/domain-names";
import { DAY, toCalendarDate } from "@/lib/shared/text/dates";
import { hasLapsed } from "../shared/lapsed";
import { listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { ListContext, ListedDomain } from "../types";

const PENDING_CODES: readonly unknown[] = ["REQ", "PEN", "SCH", "RRQ"];

/** The extension can itself have a dot, as in `co.uk`. */
export function fullNameOf(row: JsonObject): string | undefined {
  const { name, extension } = objectOf(row.domain);
  const parts = [textOf(name), textOf(extension)];
  return parts.every(Boolean) ? parts.join(".") : undefined;
}

/** Openprovider writes its switches as booleans, numbers and words. */
export function toBoolean(value: unknown): boolean | undefined {
  const word = typeof value === "boolean" ? String(value) : (textOf(value)?.toLowerCase() ?? "");
  if (["true", "yes", "on", "1"].includes(word)) return true;
  return ["false", "no", "off", "0"].includes(word) ? false : undefined;
}

/** The renewal date is the one to go by. It never falls after the expiry, so an expiry before it is out of date. */
export function deadlinesOf(renewalDate: unknown, ...expiryDates: unknown[]): DomainFacts {
  const renewBy = toCalendarDate(renewalDate);
  // The two can be written in different time zones, and so be a day apart.
  const isCurrent = (day: string): boolean => !renewBy || Date.parse(day) + DAY >= Date.parse(renewBy);
  const expiresOn = expiryDates.map(toCalendarDate).find((day) => day && isCurrent(day));
  return { ...(expiresOn && { expiresOn }), ...(renewBy && { renewBy }) };
}

/** Restoring is free during the soft quarantine, and possible for a fee until the latest of these dates. */
function lastRestoreDay(row: JsonObject): string | undefined {
  return [row.soft_quarantine_expiry_date, row.hard_quarantine_expiry_date, row.restorable_until]
    .flatMap((date) => toCalendarDate(date) ?? [])
    .sort()
    .at(-1);
}

/** Undefined where the account does not have the domain, and cannot get it back. */
function statusFactsOf(row: JsonObject, facts: DomainFacts, now: Date): DomainFacts | undefined {
  if (row.status === "FAI") return undefined;
  // A restore that was requested (`RRQ`) can still fail, so the deadline stands until the domain is active again.
  if (row.status === "DEL" || row.status === "RRQ" || row.is_deleted === true) {
    const redemptionEndsOn = lastRestoreDay(row);
    if (redemptionEndsOn && redemptionEndsOn >= now.toISOString().slice(0, 10))
      return { status: "deleted", redemptionEndsOn };
    // `DEL` also stands for a domain that was transferred away.
    if (row.status !== "RRQ") return undefined;
  }
  if (PENDING_CODES.includes(row.status)) return { status: "pending" };
  if (row.status === "ACT" && hasLapsed(facts, now)) return { status: "expired" };
  if (toBoolean(row.is_client_hold_enabled)) return { status: "suspended" };
  return row.status === "ACT" ? { status: "active" } : {};
}

/** Picks named values only: a row also holds the domain's transfer auth codes. */
export function readListRow(raw: unknown, { now, autoRenewByDefault }: ListContext): ListedDomain | undefined {
  const row = objectOf(raw);
  const name = toDomainName(fullNameOf(row));
  const autoRenew = row.autorenew === "default" ? autoRenewByDefault : toBoolean(row.autorenew);
  const nameservers = toDomainNames(listOf(row.name_servers).map((host) => objectOf(host).name));
  const facts: DomainFacts = {
    ...deadlinesOf(row.renewal_date, row.expiration_date, row.registry_expiration_date),
    ...(autoRenew !== undefined && { autoRenew }),
    ...(typeof row.is_locked === "boolean" && { transferLock: row.is_locked }),
    ...(nameservers.length > 0 && { nameservers }),
  };
  const status = statusFactsOf(row, facts, now);
  return name && status ? { name, ref: textOf(row.id), facts: { ...status, ...facts } } : undefined;
}

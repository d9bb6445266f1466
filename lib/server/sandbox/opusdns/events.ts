import { DAY } from "@/lib/shared/text/dates";
import { DEFAULT_NAMESERVERS, expiryOf } from "../portfolio";
import type { Happening, Subject } from "../types";
import { typeId, type Account } from "./account";
import { DAYS_TO_VERIFY, verificationDeadlines } from "./domains";

type Json = Record<string, unknown>;

const OPERATIONS = [
  "REGISTRATION",
  "RENEWAL",
  "MODIFICATION",
  "DELETION",
  "INBOUND_TRANSFER",
  "OUTBOUND_TRANSFER",
  "TRANSIT",
  "WITHDRAW",
  "VERIFICATION",
  "BALANCE",
  "VANITY_NS_PROVISION",
  "VANITY_NS_SUSPENSION",
  "VANITY_NS_RESTORATION",
  "VANITY_NS_TERMINATION",
  "CLONE",
  "REGISTRANT_CHANGE",
  "MARKETPLACE_DOMAIN_PURCHASE",
];

const STAGES: Record<string, { word: string; change: string }> = {
  NOTIFICATION: { word: "started", change: "pending_confirmation" },
  SUCCESS: { word: "completed", change: "completed" },
  FAILURE: { word: "failed", change: "failed" },
  CANCELED: { word: "canceled", change: "canceled" },
};

export const TYPES = [
  ...OPERATIONS.flatMap((type) => Object.keys(STAGES).map((subtype) => `${type}.${subtype}`)),
  "VERIFICATION.OVERDUE",
  "VERIFICATION.REMINDER",
  "RAW",
];

const EVENT_TYPES: Partial<Record<Happening, string>> = {
  registered: "REGISTRATION.SUCCESS",
  registration_failed: "REGISTRATION.FAILURE",
  renewal_started: "RENEWAL.NOTIFICATION",
  renewed: "RENEWAL.SUCCESS",
  renewal_failed: "RENEWAL.FAILURE",
  deleted: "DELETION.SUCCESS",
  transfer_in_started: "INBOUND_TRANSFER.NOTIFICATION",
  transferred_in: "INBOUND_TRANSFER.SUCCESS",
  transfer_in_failed: "INBOUND_TRANSFER.FAILURE",
  transfer_out_started: "OUTBOUND_TRANSFER.NOTIFICATION",
  transferred_out: "OUTBOUND_TRANSFER.SUCCESS",
  transfer_out_cancelled: "OUTBOUND_TRANSFER.CANCELED",
  registrant_changed: "REGISTRANT_CHANGE.SUCCESS",
  verification_due: "VERIFICATION.NOTIFICATION",
  verification_suspended: "VERIFICATION.OVERDUE",
  verification_failed: "VERIFICATION.FAILURE",
  verified: "VERIFICATION.SUCCESS",
  routine: "MODIFICATION.SUCCESS",
};

function stamp(time: number): string {
  return new Date(time).toISOString().replace(".000", "");
}

function verificationDetails(account: Account, subtype: string | null, subject: Subject, time: number): Json {
  const { domain, reference = "" } = subject;
  const open = subtype === "NOTIFICATION" || subtype === "REMINDER" || subtype === "OVERDUE";
  const due = time + (subtype === "OVERDUE" ? 0 : DAYS_TO_VERIFY * DAY);
  return {
    detail_type: "domain_verification",
    domain_id: account.idOf(domain),
    verification_id: typeId("domain_verification", domain + reference),
    source: "REGISTRY",
    verification_deadlines: open ? verificationDeadlines(due) : [],
    verification_claims: ["email", "address"],
    registrants: [{ contact_id: typeId("contact", domain), name: "Domain Holder", email: "holder@customer.example" }],
  };
}

function detailsFor(
  account: Account,
  type: string | null,
  subtype: string | null,
  subject: Subject,
  time: number,
): Json | undefined {
  if (type === "RENEWAL" && subtype === "SUCCESS")
    return { detail_type: "domain_renewal", expires_on: `${expiryOf(subject)}T00:00:00Z` };
  if (type === "VERIFICATION") return verificationDetails(account, subtype, subject, time);
  if (type !== "REGISTRANT_CHANGE") return undefined;
  return {
    detail_type: "registrant_change",
    registrant_change_id: typeId("registrant_change"),
    prior_registrant_id: typeId("contact", subject.domain),
    new_registrant_id: typeId("contact"),
    status: STAGES[subtype ?? ""]?.change ?? "executing",
    confirmation_method: "email",
  };
}

function legacyData(type: string | null, message: string, subject: Subject, error?: Json, details?: Json): Json {
  const { detail_type: kind, domain_id, verification_claims, registrants } = details ?? {};
  return {
    version: "1",
    messages: [{ status: error ? "error" : "success", operation: `DOMAIN_${type}`, message, ...error }],
    ...(kind === "domain_renewal" && { details: { registration_expiration_date: expiryOf(subject) } }),
    ...(kind === "domain_verification" && {
      details: { domain_id, domain_name: subject.domain, verification_claims, registrants },
    }),
  };
}

function objectFor(account: Account, type: string | null, domain: string): Json {
  if (type === "BALANCE") return { object_type: "ACCOUNT", object_id: null };
  if (type?.startsWith("VANITY_NS")) return { object_type: "VANITY_NS_SET", object_id: typeId("vns", domain) };
  if (type === null) return { object_type: "RAW", object_id: null };
  return { object_type: "DOMAIN", object_id: account.faults.applies("ids_for_names") ? account.idOf(domain) : domain };
}

export function eventOf(account: Account, name: string, subject: Subject, change?: Json): Json {
  const [type = null, subtype = null] = name === "RAW" ? [] : name.split(/\.(.*)/s);
  const time = subject.at?.getTime() ?? Date.now();
  const operation = type ? type[0] + type.slice(1).toLowerCase().replaceAll("_", " ") : "";
  const usual = type ? `${operation} ${STAGES[subtype ?? ""]?.word ?? "update"}` : subject.reason;
  const message = subject.message ?? usual ?? "Maintenance is planned for Sunday";
  const code = type === "VERIFICATION" ? "ERROR_DOMAIN_VERIFICATION_REGISTRY_REJECTED" : `ERROR_DOMAIN_${type}`;
  const error = subtype === "FAILURE" ? { code, detail: subject.reason ?? "The registry refused it" } : undefined;
  const details = change ?? detailsFor(account, type, subtype, subject, time);
  const legacy = account.faults.applies("legacy");
  return {
    event_id: typeId(legacy ? "epp_event" : "event"),
    ...objectFor(account, type, subject.domain),
    type,
    subtype,
    event_data: legacy
      ? legacyData(type, message, subject, error, details)
      : {
          version: "1.0",
          message,
          ...(account.faults.applies("null_keys") && { error: null, details: null }),
          ...(error && { error }),
          ...(details && { details }),
        },
    created_on: legacy ? stamp(time).replace("Z", "") : stamp(time),
    acknowledged_on: null,
  };
}

function changeOf(happening: Happening, { nameservers = DEFAULT_NAMESERVERS }: Subject): Json | undefined {
  const changes: Partial<Record<Happening, Json>> = {
    nameservers_changed: { nameservers: nameservers.map((hostname) => ({ hostname })) },
    locked: { transfer_lock: true },
    unlocked: { transfer_lock: false },
    auto_renew_on: { renewal_mode: "renew" },
    auto_renew_off: { renewal_mode: "expire" },
  };
  return changes[happening];
}

export function eventForHappening(account: Account, happening: Happening, subject: Subject): Json | undefined {
  const type = EVENT_TYPES[happening];
  if (type) return eventOf(account, type, subject);
  const after = changeOf(happening, subject);
  if (!after) return undefined;
  return eventOf(account, "MODIFICATION.SUCCESS", subject, {
    detail_type: "domain_modification",
    request_id: typeId("request"),
    part: { fields: Object.keys(after), status: "verified", after },
  });
}

import { DAY, isoTime } from "../time";
import type { Occasion, Registrar, Registration } from "../types";

type Event = [type: string, subtype: string, message: string, more?: object];

const CLAIMS = ["name", "address"];
const typeId = (prefix: string, id: number | string) => `${prefix}_${String(id).padStart(26, "0")}`;

const deadlines = ({ suspendsAt, deletesAt }: NonNullable<Registration["verification"]>) => [
  { type: "dedelegation", date: isoTime(suspendsAt) },
  { type: "deletion", date: isoTime(deletesAt) },
];

function verificationDetails({ id, verification }: Registration) {
  return {
    detail_type: "domain_verification",
    domain_id: typeId("domain", id),
    verification_id: typeId("domain_verification", verification!.id),
    source: "REGISTRY",
    verification_claims: CLAIMS,
    verification_deadlines: deadlines(verification!),
    registrants: [],
  };
}

function event({ change, before, after, random }: Occasion): Event | null {
  const error = (code: string, detail: string) => ({ error: { code, detail } });
  const modified = (field: string, from: unknown, to: unknown): Event => {
    const part = { fields: [field], status: "verified", before: from, after: to };
    const details = { detail_type: "domain_modification", request_id: random.text(12), part };
    return ["MODIFICATION", "SUCCESS", "The domain was updated", { details }];
  };
  const hosts = ({ nameservers }: Registration) => nameservers.map((hostname) => ({ hostname }));

  switch (change) {
    case "registered":
      return ["REGISTRATION", "SUCCESS", "The domain is registered"];
    case "order_refused":
      return ["REGISTRATION", "FAILURE", "The domain was not registered", error("2302", "The name is taken")];
    case "renewed": {
      const details = { detail_type: "domain_renewal", expires_on: isoTime(after.expiresAt) };
      return ["RENEWAL", "SUCCESS", "The domain is renewed", { details }];
    }
    case "renewal_refused":
      return ["RENEWAL", "FAILURE", "The domain was not renewed", error("2104", "Billing failure")];
    case "renewal_stalled":
      return ["RENEWAL", "NOTIFICATION", "Top up your balance to renew this domain"];
    case "purged":
    case "deleted_unverified":
      return ["DELETION", "SUCCESS", "The domain is deleted"];
    case "lock_changed":
      return modified("transfer_lock", before.locked, after.locked);
    case "nameservers_changed":
      return modified("nameservers", hosts(before), hosts(after));
    case "registrant_changed": {
      const details = {
        detail_type: "registrant_change",
        registrant_change_id: typeId("registrant_change", after.registrant),
        prior_registrant_id: typeId("contact", before.registrant),
        new_registrant_id: typeId("contact", after.registrant),
        status: "completed",
        confirmation_method: "designated_agent",
      };
      return ["REGISTRANT_CHANGE", "SUCCESS", "The registrant has changed", { details }];
    }
    case "verification_began":
      return ["VERIFICATION", "NOTIFICATION", "Verify the registrant", { details: verificationDetails(after) }];
    case "suspended":
      return ["VERIFICATION", "OVERDUE", "The deadline has passed", { details: verificationDetails(after) }];
    case "verification_failed": {
      const rejected = error("ERROR_DOMAIN_VERIFICATION_REGISTRY_REJECTED", "The evidence was rejected");
      return ["VERIFICATION", "FAILURE", "Verification failed", { ...rejected, details: verificationDetails(before) }];
    }
    case "verified":
      return ["VERIFICATION", "SUCCESS", "The registrant is verified", { details: verificationDetails(before) }];
    case "transfer_in_began":
      return ["INBOUND_TRANSFER", "NOTIFICATION", "The transfer has started"];
    case "transferred_in":
      return ["INBOUND_TRANSFER", "SUCCESS", "The transfer is complete"];
    case "transfer_out_began":
      return ["OUTBOUND_TRANSFER", "NOTIFICATION", "Another registrar has asked for the domain"];
    case "transfer_out_cancelled":
      return ["OUTBOUND_TRANSFER", "CANCELED", "The transfer was stopped"];
    case "transferred_out":
      return ["OUTBOUND_TRANSFER", "SUCCESS", "The domain is at another registrar"];
    default:
      return null;
  }
}

function row(domain: Registration, at: number) {
  const { name, phase, transfer, verification } = domain;
  if (phase === "deleted" || phase === "left" || phase === "removed") return null;
  const ordered = phase === "arriving" && !transfer;
  const statuses = [
    phase === "redemption" && ["pendingDelete", "redemptionPeriod"],
    transfer && "pendingTransfer",
    ordered && "pendingCreate",
    domain.onHold && "serverHold",
    domain.locked && "clientTransferProhibited",
  ]
    .flat()
    .filter(Boolean);
  const tags = [
    phase === "mirror" && "EXTERNAL",
    ordered && "CREATE_REQUESTED",
    verification && "VERIFICATION_REQUIRED",
    // The tag follows the status by a day.
    transfer && at >= transfer.since + DAY && `${transfer.direction.toUpperCase()}BOUND_TRANSFER_PENDING`,
  ].filter(Boolean);
  const [sld, ...tld] = name.split(".");
  return {
    domain_id: typeId("domain", domain.id),
    name,
    sld,
    tld: tld.join("."),
    roid: `D${domain.id}-SIM`,
    expires_on: phase === "arriving" ? null : isoTime(domain.expiresAt),
    renewal_mode: domain.autoRenew ? "renew" : "expire",
    transfer_lock: domain.locked,
    read_only: phase === "mirror",
    nameservers: domain.nameservers.map((hostname) => ({ hostname })),
    contacts: [{ contact_id: typeId("contact", domain.registrant), contact_type: "registrant" }],
    registry_statuses: statuses.length > 0 ? statuses : ["ok"],
    status_tags: tags.map((tag) => ({ tag_type: tag, label: tag, color: "color-1" })),
    canceled_on: phase === "redemption" ? isoTime(domain.graceEndsAt!) : null,
    deleted_on: phase === "redemption" ? isoTime(domain.restorableUntil!) : null,
    verification_required: verification ? { claims: CLAIMS, deadlines: deadlines(verification) } : null,
  };
}

export const opusdns: Registrar = {
  terms: { renewsEarly: 0, deadlineEarly: 0, grace: 30, redemption: 30 },
  announces: [
    "renewed",
    "renewal_refused",
    "lock_changed",
    "nameservers_changed",
    "registrant_changed",
    "verification_began",
    "suspended",
    "transfer_out_began",
  ],
  lists: [
    "lock_changed",
    "nameservers_changed",
    "registrant_changed",
    "verification_began",
    "suspended",
    "transfer_out_began",
  ],
  messages(occasion) {
    const found = event(occasion);
    if (!found) return [];
    const [type, subtype, message, more] = found;
    const body = {
      event_id: typeId("event", occasion.random.text(25)),
      object_id: occasion.after.name,
      object_type: "DOMAIN",
      type,
      subtype,
      event_data: { version: "1.0", message, ...more },
      created_on: isoTime(occasion.at),
      acknowledged_on: null,
    };
    return [JSON.stringify(body)];
  },
  row,
};

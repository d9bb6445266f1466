import { createHash, randomBytes, randomInt } from "node:crypto";
import { DAY, SECOND } from "@/lib/shared/text/dates";
import { DEFAULT_NAMESERVERS, expiryOf } from "../portfolio";
import type { Happening, Subject } from "../types";

type Data = Record<string, unknown>;

function stamp(date: Date): string {
  return date.toISOString().replace(/\.\d+Z$/, "Z");
}

function expiry(subject: Subject): Data {
  return { expiration_date: `${expiryOf(subject)}T15:00:00Z` };
}

function mail({ domain }: Subject): Data {
  return { message_type: "reseller.renewal.confirmation", message_status: "delivered", to_address: `owner@${domain}` };
}

const OWN_KEYS: Record<string, (subject: Subject, at: Date) => Data> = {
  "DOMAIN.CREATED": expiry,
  "DOMAIN.REGISTERED": (subject) => ({ ...expiry(subject), period: "1" }),
  "DOMAIN.RENEWED": (subject) => ({ ...expiry(subject), period: "1" }),
  "DOMAIN.EXPIRED": (subject, at) => expiry({ ...subject, expiresOn: subject.expiresOn ?? stamp(at).slice(0, 10) }),
  "DOMAIN.DELETED": ({ restorableUntil }, at) => ({
    reason: "expired",
    deletion_date: stamp(at),
    redemption_grace_period_end_date: stamp(new Date(restorableUntil ?? at.getTime() + 30 * DAY)),
  }),
  "DOMAIN.NAMESERVER_UPDATE": ({ nameservers }) => ({ nameserver_list: nameservers ?? DEFAULT_NAMESERVERS }),
  "DOMAIN.REGISTRANT_VERIFICATION_STATUS_CHANGE": ({ reason }) => ({
    verification_status: "verifying",
    ...(reason && { last_note: reason }),
  }),
  "DOMAIN.ZONE_CHECK_STATUS_CHANGE": () => ({ zone_check_status: "invalid" }),
  "DOMAIN.ICANN_TRADE_STATUS_CHANGE": () => ({ trade_status: "completed" }),
  "DOMAIN.MESSAGE_STATUS_CHANGE": mail,
  "ORDER.STATUS_CHANGE": () => ({ order_status: "completed", order_reg_type: "new" }),
  "ORDER.CLAIM_STATUS_CHANGE": () => ({ claim_status: "initiated" }),
  "TRANSFER.STATUS_CHANGE": () => ({ transfer_status: "completed" }),
  "TRANSFER.MESSAGE_STATUS_CHANGE": mail,
};

export const TYPES = Object.keys(OWN_KEYS);

function idsOf(object: string, { domain, reference }: Subject): Data {
  const stable = String(createHash("sha1").update(domain).digest().readUInt32BE());
  const order_id = reference ?? String(randomInt(1e8, 1e9));
  if (object === "ORDER") return { order_id };
  return object === "TRANSFER" ? { transfer_id: stable, order_id } : { domain_id: stable };
}

export function payloadFor(type: string, subject: Subject, overrides: Data = {}): Data {
  const [, object = "DOMAIN", event = type] = /^([^.]+)\.(.+)$/.exec(type) ?? [];
  const at = subject.at ?? new Date();
  return {
    event_id: randomBytes(16).toString("hex"),
    object,
    event,
    event_date: stamp(at),
    object_data: {
      domain_name: subject.domain,
      ...idsOf(object, subject),
      ...OWN_KEYS[type]?.(subject, at),
      ...overrides,
    },
  };
}

const VERIFICATION = "DOMAIN.REGISTRANT_VERIFICATION_STATUS_CHANGE";

const STORIES: Partial<Record<Happening, [type: string, overrides?: Data][]>> = {
  registered: [["DOMAIN.CREATED"], ["DOMAIN.REGISTERED"]],
  registration_failed: [["ORDER.STATUS_CHANGE", { order_status: "declined" }]],
  draft_saved: [["ORDER.STATUS_CHANGE", { order_status: "pending", order_reg_type: "renewal" }]],
  draft_cleared: [["ORDER.STATUS_CHANGE", { order_status: "cancelled", order_reg_type: "renewal" }]],
  renewal_started: [["ORDER.STATUS_CHANGE", { order_status: "waiting", order_reg_type: "renewal" }]],
  renewed: [["DOMAIN.RENEWED"]],
  renewal_failed: [["ORDER.STATUS_CHANGE", { order_status: "declined", order_reg_type: "renewal" }]],
  expired: [["DOMAIN.EXPIRED"]],
  deleted: [["DOMAIN.DELETED"]],
  restored: [["DOMAIN.CREATED"]],
  transfer_in_started: [["TRANSFER.STATUS_CHANGE", { transfer_status: "pending_registry" }]],
  transferred_in: [["DOMAIN.CREATED"], ["TRANSFER.STATUS_CHANGE"], ["DOMAIN.NAMESERVER_UPDATE"]],
  transfer_in_failed: [["ORDER.STATUS_CHANGE", { order_status: "declined", order_reg_type: "transfer" }]],
  transferred_out: [["DOMAIN.DELETED", { reason: "transfered", redemption_grace_period_end_date: "" }]],
  nameservers_changed: [["DOMAIN.NAMESERVER_UPDATE"]],
  registrant_changed: [["DOMAIN.ICANN_TRADE_STATUS_CHANGE"]],
  verification_due: [[VERIFICATION]],
  verification_bounced: [[VERIFICATION, { verification_status: "bounced" }]],
  verification_suspended: [[VERIFICATION, { verification_status: "suspended" }]],
  verified: [[VERIFICATION, { verification_status: "verified" }]],
  zone_invalid: [["DOMAIN.ZONE_CHECK_STATUS_CHANGE"]],
  zone_valid: [["DOMAIN.ZONE_CHECK_STATUS_CHANGE", { zone_check_status: "valid" }]],
  routine: [["DOMAIN.MESSAGE_STATUS_CHANGE"]],
};

/** The events of one happening, a second apart and ending at the subject's time. */
export function payloadsOf(happening: Happening, subject: Subject): Data[] {
  const end = (subject.at ?? new Date()).getTime();
  return (STORIES[happening] ?? []).map(([type, overrides], index, all) =>
    payloadFor(type, { ...subject, at: new Date(end - (all.length - 1 - index) * SECOND) }, overrides),
  );
}

import { HOUR, isoDay, MINUTE, START, YEAR, zonelessTime } from "../time";
import type { Change, Registrar, Registration } from "../types";

/** It has no event for a renewal, an expiry, a restore, a hold or a completed change of owner. */
const EVENTS: Partial<Record<Change, [type: string, status: string, action: string]>> = {
  registered: ["registrationCompleted", "ACT", "registration succeeded"],
  order_drafted: ["registrationPending", "REQ", "registration requested"],
  order_refused: ["registrationFailed", "FAI", "registration failed"],
  redemption_began: ["deletionCompleted", "DEL", "deletion succeeded"],
  lock_changed: ["updateCompleted", "ACT", "update succeeded"],
  nameservers_changed: ["updateCompleted", "ACT", "update succeeded"],
  registrant_changed: ["tradePending", "ACT", "trade requested"],
  transfer_in_began: ["incomingTransferPending", "REQ", "incoming transfer requested"],
  transferred_in: ["incomingTransferCompleted", "ACT", "incoming transfer succeeded"],
  transfer_out_began: ["outgoingTransferPending", "ACT", "outgoing transfer requested"],
  transfer_out_cancelled: ["outgoingTransferCanceled", "ACT", "outgoing transfer canceled"],
  transferred_out: ["outgoingTransferCompleted", "DEL", "outgoing transfer succeeded"],
  routine: ["messageReceived", "ACT", "message received"],
};

const STATUSES: Partial<Record<Registration["phase"], string>> = {
  arriving: "REQ",
  active: "ACT",
  redemption: "DEL",
  deleted: "DEL",
  left: "DEL",
};

const NO_DATE = "0000-00-00 00:00:00";

function row(domain: Registration) {
  const status = STATUSES[domain.phase];
  if (!status) return null;
  const [name, ...extension] = domain.name.split(".");
  const date = (at?: number) => (at === undefined || domain.phase === "arriving" ? NO_DATE : zonelessTime(at));
  return {
    id: domain.id,
    domain: { name, extension: extension.join(".") },
    status,
    is_deleted: status === "DEL",
    renewal_date: date(domain.deadline),
    expiration_date: date(domain.lags ? domain.expiresAt - YEAR : domain.expiresAt),
    soft_quarantine_expiry_date: date(domain.restorableUntil && (domain.deadline + domain.restorableUntil) / 2),
    hard_quarantine_expiry_date: date(domain.restorableUntil),
    // The account's own setting is off, so that "default" hides a domain that will not renew.
    autorenew: domain.autoRenew ? "on" : domain.id % 2 ? "off" : "default",
    is_locked: domain.locked,
    is_client_hold_enabled: domain.onHold ? "yes" : "no",
    name_servers: domain.nameservers.map((host, index) => ({ name: host, seq_nr: index })),
    owner_handle: `SM${domain.registrant}-NL`,
  };
}

/** The `settings` of `GET /resellers?with_settings=true`. */
export const RESELLER_SETTINGS = { is_auto_renew_enabled: false };

export const openprovider: Registrar = {
  terms: { renewsEarly: 0, deadlineEarly: 2, grace: 0, redemption: 40 },
  attempts: [0, MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 6 * HOUR],
  announces: ["redemption_began", "registrant_changed", "transfer_out_began"],
  lists: ["lock_changed", "nameservers_changed", "registrant_changed", "suspended"],
  messages({ change, at, after, random }) {
    const event = EVENTS[change];
    if (!event) return [];
    const [eventType, status, action] = event;
    const data = {
      domainId: after.id,
      domain: after.name,
      action,
      status,
      orderDate: isoDay(START),
      activationDate: null,
      renewalDate: null,
      expirationDate: null,
      comments: "",
      registryMessage: null,
    };
    const id = random.between(1, 2 ** 31);
    return [JSON.stringify({ id, schemaVersion: "1.0", eventType, timeStamp: Math.floor(at / 1000), data })];
  },
  row,
};

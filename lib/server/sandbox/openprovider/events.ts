import { expiryOf } from "../portfolio";
import type { Happening, Subject } from "../types";
import type { Account } from "./account";

/** The domain status sent with each type. Only that of `outgoingTransferCompleted` is documented. */
const STATUSES: Record<string, string> = {
  testEvent: "ACT",
  registrationPending: "REQ",
  registrationCompleted: "ACT",
  registrationFailed: "FAI",
  incomingTransferPending: "REQ",
  incomingTransferCompleted: "ACT",
  incomingTransferFailed: "FAI",
  incomingTransferCanceled: "FAI",
  outgoingTransferPending: "ACT",
  outgoingTransferCompleted: "DEL",
  outgoingTransferCanceled: "ACT",
  deletionCompleted: "DEL",
  deletionFailed: "ACT",
  tradePending: "ACT",
  tradeFailed: "ACT",
  updateCompleted: "ACT",
  updateFailed: "ACT",
  restoreFailed: "DEL",
  messageReceived: "ACT",
  disputeReceived: "ACT",
  disputeClosed: "ACT",
};

export const TYPES = Object.keys(STATUSES);

/** Renewals, expiry and completed restores have no event: they show in the domain list alone. */
export const EVENT_TYPES: Partial<Record<Happening, string>> = {
  registered: "registrationCompleted",
  registration_failed: "registrationFailed",
  deleted: "deletionCompleted",
  restore_failed: "restoreFailed",
  transfer_in_started: "incomingTransferPending",
  transferred_in: "incomingTransferCompleted",
  transfer_in_failed: "incomingTransferFailed",
  transfer_out_started: "outgoingTransferPending",
  transferred_out: "outgoingTransferCompleted",
  transfer_out_cancelled: "outgoingTransferCanceled",
  nameservers_changed: "updateCompleted",
  registrant_changed: "tradePending",
  locked: "updateCompleted",
  unlocked: "updateCompleted",
  dispute_opened: "disputeReceived",
  dispute_closed: "disputeClosed",
  routine: "updateCompleted",
};

export function eventOf(account: Account, type: string, subject: Subject): Record<string, unknown> {
  const at = subject.at ?? new Date();
  const day = at.toISOString().slice(0, 10);
  const arrived = type === "registrationCompleted" || type === "incomingTransferCompleted";
  const failed = type.endsWith("Failed") ? "The registry refused it" : undefined;
  const message = type === "messageReceived" ? "The contact data will be checked" : undefined;
  return {
    id: account.nextEventId(),
    schemaVersion: "1.0",
    eventType: type,
    timeStamp: Math.floor(at.getTime() / 1000),
    data: {
      domainId: account.idOf(subject.domain),
      domain: subject.domain,
      action: type.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
      status: STATUSES[type] ?? "ACT",
      orderDate: day,
      activationDate: arrived ? day : null,
      renewalDate: arrived ? (account.portfolio.get(subject.domain)?.renewBy ?? null) : null,
      expirationDate: arrived ? expiryOf(subject) : null,
      comments: subject.reason ?? failed ?? message ?? "",
      registryMessage: null,
    },
  };
}

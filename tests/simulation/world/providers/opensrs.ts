import { HOUR, isoTime, zonelessTime } from "../time";
import type { Occasion, Registrar } from "../types";

type Value = string | number | Value[] | { [key: string]: Value };
type Event = [object: string, event: string, data: Record<string, Value>];

function encode(value: Value): string {
  if (typeof value !== "object") return String(value);
  const tag = Array.isArray(value) ? "dt_array" : "dt_assoc";
  const items = Object.entries(value).map(([key, item]) => `<item key="${key}">${encode(item)}</item>`);
  return `<${tag}>${items.join("")}</${tag}>`;
}

function pollReply(event: Value) {
  const reply = { protocol: "XCP", action: "REPLY", object: "EVENT", is_success: 1, response_code: 200 };
  const data = encode({ ...reply, attributes: { total: 1, events: [event] } });
  return (
    `<?xml version="1.0" encoding="UTF-8" standalone="no"?><!DOCTYPE OPS_envelope SYSTEM "ops.dtd">` +
    `<OPS_envelope><header><version>0.9</version></header><body><data_block>${data}</data_block></body></OPS_envelope>`
  );
}

function events({ change, at, after }: Occasion): Event[] {
  const domain = (event: string, data: Record<string, Value>): Event => [
    "DOMAIN",
    event,
    { domain_id: after.id, ...data },
  ];
  const order = (type: string, status: string, id = after.order): Event => [
    "ORDER",
    "STATUS_CHANGE",
    { order_id: id, order_reg_type: type, order_status: status },
  ];
  const transfer = (status: string): Event => [
    "TRANSFER",
    "STATUS_CHANGE",
    { transfer_id: after.id, order_id: after.order, transfer_status: status },
  ];
  const verification = (status: string) =>
    domain("REGISTRANT_VERIFICATION_STATUS_CHANGE", { verification_status: status });
  const deleted = (reason: string, until: string) =>
    domain("DELETED", { reason, deletion_date: isoTime(at), redemption_grace_period_end_date: until });
  const expiry = { expiration_date: isoTime(after.expiresAt) };
  const nameservers = domain("NAMESERVER_UPDATE", { nameserver_list: after.nameservers });

  switch (change) {
    case "registered":
      return [
        order("new", "pending"),
        domain("CREATED", expiry),
        domain("REGISTERED", { ...expiry, period: 1 }),
        order("new", "completed"),
      ];
    case "order_drafted":
      return [order("new", "pending")];
    case "order_abandoned":
      return [order("new", "cancelled")];
    case "order_refused":
      return [order("new", "declined")];
    case "renewal_drafted":
    case "renewal_stalled":
      return [order("renewal", "pending")];
    case "draft_cleared":
      return [order("renewal", "cancelled")];
    case "renewed":
      return [order("renewal", "pending"), domain("RENEWED", { ...expiry, period: 1 }), order("renewal", "completed")];
    case "renewal_refused":
      return [order("renewal", "pending"), order("renewal", "declined")];
    case "expired":
      return [domain("EXPIRED", expiry)];
    case "redemption_began":
      return [deleted("expired", isoTime(after.restorableUntil!))];
    case "restored":
      return [domain("CREATED", expiry)];
    case "nameservers_changed":
      return [nameservers];
    case "registrant_changed":
      return ["initiated", "completed"].map((status) => domain("ICANN_TRADE_STATUS_CHANGE", { trade_status: status }));
    case "verification_began":
      return [verification("pending"), verification("verifying")];
    case "verification_failed":
      return [verification("bounced")];
    case "suspended":
      return [verification("suspended")];
    case "verified":
      return [verification("verified")];
    case "transfer_in_began":
      return [order("transfer", "processed"), transfer("pending_registry")];
    case "transferred_in":
      return [domain("CREATED", expiry), transfer("completed"), nameservers, order("transfer", "completed")];
    case "transferred_out":
      return [deleted("transfered", "")];
    default:
      return [];
  }
}

export const opensrs: Registrar = {
  terms: { renewsEarly: 30, deadlineEarly: 0, grace: 40, redemption: 30 },
  announces: [
    "registered",
    "renewed",
    "renewal_refused",
    "expired",
    "redemption_began",
    "restored",
    "nameservers_changed",
    "registrant_changed",
    "verification_began",
    "suspended",
    "transferred_in",
  ],
  lists: [],
  messages: (occasion) =>
    events(occasion).map(([object, event, data]) =>
      pollReply({
        event_id: occasion.random.text(32),
        event_date: isoTime(occasion.at),
        object,
        event,
        object_data: { domain_name: occasion.after.name, ...data },
      }),
    ),
  row: ({ name, phase, expiresAt, autoRenew }) =>
    phase === "active" || phase === "expired"
      ? // The list's times have no zone, and run hours behind those of the events.
        { name, expiredate: zonelessTime(expiresAt - 4 * HOUR), f_auto_renew: autoRenew ? "Y" : "N", f_let_expire: "N" }
      : null,
};

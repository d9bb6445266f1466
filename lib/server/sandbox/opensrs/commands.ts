import { createHash } from "node:crypto";
import type { Faults } from "../faults";
import type { SandboxReply, SandboxRequest } from "../server";
import type { HeldDomain } from "../types";
import type { Wallet } from "../wallet";
import { fieldsOf, parseEnvelope, replyEnvelope } from "./wire";

/** Faults that answer any command with a failure in a normal envelope, under HTTP 200. */
const FAILURES = {
  bad_credentials: [401, "Authentication Failed"],
  bad_credentials_400: [400, "Authentication Error"],
  reseller_refused: [410, "Reseller authentication error"],
  blocked_ip_400: [400, "Access denied: invalid IP address"],
  blocked_ip_401: [401, "Authentication Error"],
  blocked_ip_555: [555, "Connection refused: invalid ip address"],
  too_fast: [300, "Exceeded max command rate"],
  too_many_connections: [310, "Exceeded max simultaneous connections"],
  connection_used_up: [350, "Number of commands per connection exceeded limit"],
  internal_error: [404, "Internal server error"],
  registry_timeout: [705, "Timed out"],
} as const;

export type OpensrsFault =
  | keyof typeof FAILURES
  | "blocked_ip_text"
  | "blocked_ip_silent"
  | "balance_hidden"
  /** Every ACK fails, and its event stays. */
  | "ack_fails"
  /** An ACK of an unknown id succeeds or gets 465, in place of 480. */
  | "ack_unknown_succeeds"
  | "ack_unknown_465"
  /** An empty queue leaves `events` out or gives an empty item, in place of an empty list. */
  | "empty_absent"
  | "empty_item"
  /** A `limit` out of range gets 465, in place of being clamped. */
  | "strict_limit"
  /** A domain outside the account gets 401, as a wrong key does, in place of 415. */
  | "foreign_domain_401"
  /** API delivery is not turned on in the panel: the queue looks empty. */
  | "delivery_off"
  /** The domain list comes 40 to a page whatever is asked for, fails after its first page, or stops early. */
  | "small_pages"
  | "list_fails_midway"
  | "list_ends_early";

export interface Queued {
  id?: string;
  event: unknown;
}

export interface Account {
  username: string;
  apiKey: string;
  queue: Queued[];
  portfolio: Map<string, HeldDomain>;
  wallet: Wallet;
  faults: Faults<OpensrsFault>;
}

type Fields = Record<string, unknown>;

function failure(code: number, text: string): Fields {
  return { is_success: 0, response_code: code, response_text: text };
}

function success(attributes: Fields): Fields {
  return { is_success: 1, response_code: 200, response_text: "Command successful", attributes };
}

function poll({ queue, faults }: Account, { limit = "1" }: Fields): Fields {
  const count = Math.min(Math.max(Number(limit) || 1, 1), 100);
  if (count !== Number(limit) && faults.applies("strict_limit")) return failure(465, "Invalid value for limit");
  if (queue.length > 0 && !faults.applies("delivery_off"))
    return success({ total: queue.length, events: queue.slice(0, count).map(({ event }) => event) });
  if (faults.applies("empty_absent")) return success({ total: 0 });
  return success({ total: 0, events: faults.applies("empty_item") ? "" : [] });
}

function ack({ queue, faults }: Account, { event_id }: Fields): Fields {
  if (!event_id) return failure(460, "Missing required field: event_id");
  if (faults.applies("ack_fails")) return failure(400, "Internal server error");
  const position = queue.findIndex(({ id }) => id === event_id);
  if (position >= 0) queue.splice(position, 1);
  else if (faults.applies("ack_unknown_465")) return failure(465, "Invalid value for event_id");
  else if (!faults.applies("ack_unknown_succeeds")) return failure(480, "Event not found");
  return success({ total: queue.length });
}

function domainsByExpiry({ portfolio, faults }: Account, { exp_from, exp_to, limit, page: asked }: Fields): Fields {
  if (!exp_from || !exp_to) return failure(460, "Missing required field: exp_from, exp_to");
  const page = Number(asked) || 1;
  if (page > 1 && faults.applies("list_fails_midway")) return failure(404, "Internal server error");
  const size = faults.applies("small_pages") ? 40 : Number(limit) || 40;
  const matches = [...portfolio]
    .filter(([, { expiresOn }]) => expiresOn >= String(exp_from) && expiresOn <= String(exp_to))
    .sort(([, a], [, b]) => a.expiresOn.localeCompare(b.expiresOn));
  const rows = matches.slice((page - 1) * size, page * size).map(([name, held]) => ({
    name,
    expiredate: `${held.expiresOn} 11:00:00`,
    f_auto_renew: held.autoRenew ? "Y" : "N",
    f_let_expire: "N",
  }));
  const early = faults.applies("list_ends_early");
  const remainder = page * size < matches.length && !early ? 1 : 0;
  return success({ page, total: matches.length, remainder, exp_domains: early ? rows.slice(0, -1) : rows });
}

function getDomain({ portfolio, faults }: Account, { domain, type }: Fields): Fields {
  const held = portfolio.get(String(domain));
  if (!held) return failure(faults.applies("foreign_domain_401") ? 401 : 415, "Authentication Error");
  if (type === "status") return success({ lock_state: Number(held.locked) });
  return success({
    expiredate: `${held.expiresOn} 11:00:00`,
    registry_expiredate: `${held.expiresOn} 11:00:00`,
    auto_renew: Number(held.autoRenew),
    let_expire: 0,
    nameserver_list: held.nameservers.map((name, index) => ({ name, sortorder: index + 1 })),
    contact_set: { owner: { email: "sandbox-owner@example.com" } },
  });
}

function balance({ wallet, faults }: Account): Fields {
  if (faults.applies("balance_hidden")) return failure(435, "Permission denied");
  return success({ balance: wallet.balance.toFixed(2), hold_balance: wallet.reserved.toFixed(2) });
}

function price({ wallet }: Account, { domain, reg_type }: Fields): Fields {
  if (reg_type !== "renewal") return failure(465, "Invalid value for reg_type");
  return success({ price: wallet.quote(String(domain)).price.toFixed(2) });
}

const COMMANDS: Record<string, (account: Account, attributes: Fields) => Fields> = {
  "EVENT POLL": poll,
  "EVENT ACK": ack,
  "DOMAIN GET_DOMAINS_BY_EXPIREDATE": domainsByExpiry,
  "DOMAIN GET": getDomain,
  "DOMAIN GET_PRICE": price,
  "DOMAIN GET_BALANCE": balance,
  "BALANCE GET_BALANCE": balance,
};

function run(account: Account, { headers, body }: SandboxRequest): Fields {
  for (const [fault, [code, text]] of Object.entries(FAILURES))
    if (account.faults.applies(fault as OpensrsFault)) return failure(code, text);
  const inner = createHash("md5")
    .update(Buffer.concat([body, Buffer.from(account.apiKey)]))
    .digest("hex");
  const signature = createHash("md5")
    .update(inner + account.apiKey)
    .digest("hex");
  if (headers["x-username"] !== account.username || headers["x-signature"] !== signature)
    return failure(401, "Authentication Failed");
  const request = headers["content-length"] ? parseEnvelope(body.toString("utf8")) : undefined;
  if (request?.protocol !== "XCP") return failure(400, "Invalid XML request");
  const object = String(request.object).toUpperCase();
  const command = COMMANDS[`${object} ${String(request.action).toUpperCase()}`];
  if (!command) return failure(400, "Invalid command");
  const clock = new Date().toISOString().slice(0, 19).replace("T", " ");
  const transaction_id = object === "EVENT" ? `${clock} 4242 101` : undefined;
  return { object, transaction_id, ...command(account, fieldsOf(request.attributes)) };
}

export function answer(account: Account, request: SandboxRequest): SandboxReply {
  if (request.method !== "POST") return { status: 405 };
  if (account.faults.applies("blocked_ip_silent")) return { status: 200 };
  if (account.faults.applies("blocked_ip_text"))
    return { status: 200, body: "555 Connection refused: invalid ip address" };
  return { status: 200, headers: { "content-type": "text/xml" }, body: replyEnvelope(run(account, request)) };
}

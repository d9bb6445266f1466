import type { Faults } from "../faults";
import { jsonReply, type SandboxReply, type SandboxRequest } from "../server";
import type { HeldDomain } from "../types";
import { ACCOUNT, domainObject, type EventSubject } from "./events";

export const ACCESS_TOKEN = "dnsimple_a_sandbox0token0for0local0use";

export type DnsimpleFault =
  | "bad_credentials"
  | "unpaid"
  | "missing_scope"
  /** The token may read domains, but not their lock or name servers. */
  | "no_registrar_scope"
  /** 429 with `X-RateLimit-Reset` ten minutes on, and no `Retry-After`. */
  | "quota"
  /** The token is a user's, who has this account only, or with `two_accounts` one more. */
  | "user_token"
  | "two_accounts"
  /** Refuses plain HTTP webhook URLs, as the live service always does. */
  | "https_only"
  /** Every webhook shows as suppressed and is sent nothing. */
  | "suppressed"
  /** An error body under HTTP 200. */
  | "error_in_200"
  /** The domain list fails from its second page on. */
  | "list_breaks"
  /** The domain list's later pages come back empty. */
  | "list_ends_early";

export interface Hook {
  id: number;
  url: string;
  suppressedAt: string | null;
  failuresInARow: number;
}

export class Account {
  readonly portfolio = new Map<string, HeldDomain>();
  readonly hosted = new Set<string>();
  hooks: Hook[] = [];
  readonly #domainIds = new Map<string, number>();
  #lastHookId = 0;

  idOf(name: string): number {
    const id = this.#domainIds.get(name) ?? 700_001 + this.#domainIds.size;
    this.#domainIds.set(name, id);
    return id;
  }

  addHook(url: string): Hook {
    const hook = { id: ++this.#lastHookId, url, suppressedAt: null, failuresInARow: 0 };
    this.hooks.push(hook);
    return hook;
  }
}

function error(status: number, message: string, headers?: Record<string, string>): SandboxReply {
  return jsonReply(status, { message }, headers);
}

function urlIn(body: Buffer): string {
  try {
    return new URL(String((JSON.parse(body.toString()) as { url?: unknown }).url)).href;
  } catch {
    return "";
  }
}

function webhooks(
  request: SandboxRequest,
  id: string | undefined,
  account: Account,
  faults: Faults<DnsimpleFault>,
): SandboxReply {
  const forced = faults.applies("suppressed") ? new Date().toISOString() : null;
  const shown = (hook: Hook): object => ({ id: hook.id, url: hook.url, suppressed_at: hook.suppressedAt ?? forced });
  if (id) {
    const hook = account.hooks.find((each) => String(each.id) === id);
    if (!hook) return error(404, `Webhook \`${id}\` not found`);
    if (request.method === "GET") return jsonReply(200, { data: shown(hook) });
    if (request.method !== "DELETE") return { status: 405 };
    account.hooks = account.hooks.filter((each) => each !== hook);
    return { status: 204 };
  }
  if (request.method === "GET") return jsonReply(200, { data: account.hooks.map(shown) });
  if (request.method !== "POST") return { status: 405 };
  const url = urlIn(request.body);
  if (!(faults.applies("https_only") ? /^https:/ : /^https?:/).test(url))
    return jsonReply(400, { message: "Validation failed", errors: { url: [`${url} must use HTTPS`] } });
  return jsonReply(201, { data: shown(account.addHook(url)) });
}

function domains(
  query: URLSearchParams,
  wanted: string | undefined,
  account: Account,
  faults: Faults<DnsimpleFault>,
): SandboxReply {
  const today = new Date().toISOString().slice(0, 10);
  const all = [...new Set([...account.portfolio.keys(), ...account.hosted])].map((name): EventSubject => {
    const held = account.portfolio.get(name);
    const state = !held ? "hosted" : held.expiresOn < today && !held.staysRegistered ? "expired" : "registered";
    return { ...held, state, domain: name, domainId: account.idOf(name) };
  });
  if (wanted) {
    const found = all.find((held) => held.domain === wanted || String(held.domainId) === wanted);
    return found ? jsonReply(200, { data: domainObject(found) }) : error(404, `Domain \`${wanted}\` not found`);
  }
  const page = Number(query.get("page") ?? 1);
  const size = Math.min(Number(query.get("per_page") ?? 30), 100);
  if (page > 1 && faults.applies("list_breaks")) return error(500, "Internal error");
  all.sort((a, b) => (query.get("sort") === "id:asc" ? a.domainId - b.domainId : a.domain.localeCompare(b.domain)));
  return jsonReply(200, {
    data:
      page > 1 && faults.applies("list_ends_early") ? [] : all.slice((page - 1) * size, page * size).map(domainObject),
    pagination: {
      current_page: page,
      per_page: size,
      total_entries: all.length,
      total_pages: Math.ceil(all.length / size),
    },
  });
}

function registrar([name = "", detail]: string[], account: Account, faults: Faults<DnsimpleFault>): SandboxReply {
  if (faults.applies("no_registrar_scope")) return error(403, "Permission Denied. Required Scope: registrar:*:read");
  const held = account.portfolio.get(name);
  if (held && detail === "transfer_lock") return jsonReply(200, { data: { enabled: held.locked } });
  if (held && detail === "delegation") return jsonReply(200, { data: held.nameservers });
  return error(404, "Not found");
}

export function answer(request: SandboxRequest, account: Account, faults: Faults<DnsimpleFault>): SandboxReply {
  if (request.headers.authorization !== `Bearer ${ACCESS_TOKEN}` || faults.applies("bad_credentials"))
    return error(401, "Authentication failed");
  if (faults.applies("quota")) {
    const reset = String(Math.floor(Date.now() / 1000) + 600);
    return error(429, "quota exceeded", {
      "x-ratelimit-limit": "2400",
      "x-ratelimit-remaining": "0",
      "x-ratelimit-reset": reset,
    });
  }
  if (faults.applies("unpaid")) return error(402, "Payment required");
  if (faults.applies("error_in_200")) return error(200, "Something went wrong");

  const [, version, owner, collection, id, ...rest] = request.url.pathname.split("/");
  if (version !== "v2") return error(404, "Not found");
  if (owner === "whoami") {
    const user = faults.applies("user_token") ? { id: 2084, email: ACCOUNT.email } : null;
    return jsonReply(200, { data: { user, account: user ? null : ACCOUNT } });
  }
  if (owner === "accounts") {
    const others = faults.applies("two_accounts") ? [{ ...ACCOUNT, id: 5150, name: "Second Shop" }] : [];
    return jsonReply(200, { data: [ACCOUNT, ...others] });
  }
  if (owner !== String(ACCOUNT.id)) return error(404, "Not found");
  if (faults.applies("missing_scope")) return error(403, `Permission Denied. Required Scope: ${collection}:*:read`);
  if (collection === "webhooks") return webhooks(request, id, account, faults);
  if (collection === "registrar" && id === "domains") return registrar(rest, account, faults);
  if (collection === "domains") return domains(request.url.searchParams, id, account, faults);
  return error(404, "Not found");
}

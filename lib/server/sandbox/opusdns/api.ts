import { randomUUID } from "node:crypto";
import { jsonReply, type SandboxReply, type SandboxRequest } from "../server";
import type { HeldDomain } from "../types";
import { CREDENTIALS, typeId, type Account } from "./account";
import { domainOf, listRows } from "./domains";
import { DENIED, invalid, pageOf, problem, UNAUTHENTICATED } from "./replies";

function issueToken(account: Account, { headers, body }: SandboxRequest): SandboxReply {
  const text = body.toString("utf8");
  const form = new URLSearchParams(
    headers["content-type"]?.includes("json") ? (JSON.parse(text) as Record<string, string>) : text,
  );
  const valid =
    form.get("grant_type") === "client_credentials" &&
    form.get("client_id") === CREDENTIALS.clientId &&
    form.get("client_secret") === CREDENTIALS.clientSecret;
  if (!valid) return UNAUTHENTICATED;
  const token = randomUUID();
  account.tokens.add(token);
  return jsonReply(200, { access_token: token, token_type: "Bearer", expires_in: 3600 });
}

function isAuthenticated(account: Account, { headers }: SandboxRequest): boolean {
  const token = headers.authorization?.match(/^Bearer (.+)$/)?.[1];
  if (!token) return headers["x-api-key"] === CREDENTIALS.apiKey;
  if (account.faults.applies("expired_token")) account.tokens.delete(token);
  return account.tokens.has(token);
}

function introspect(account: Account): SandboxReply {
  return jsonReply(200, {
    api_key_id: typeId("api_key", "sandbox"),
    api_key_name: "Sandbox key",
    organization_id: CREDENTIALS.clientId,
    status: "active",
    role: account.faults.applies("viewer") ? "viewer" : "admin",
    expires_at: `${new Date().getUTCFullYear() + 2}-01-01T00:00:00Z`,
  });
}

function listEvents(account: Account, query: URLSearchParams): SandboxReply {
  const acknowledged = query.get("acknowledged") ?? "false";
  if (acknowledged !== "true" && acknowledged !== "false") return invalid("query", "acknowledged");
  const filters = ["object_type", "object_id", "type", "subtype"].filter((name) => query.has(name));
  const events = account.list(acknowledged === "true").map(({ body }) => body);
  const matching = events.filter((event) => filters.every((name) => event[name] === query.get(name)));
  return pageOf(account, query, matching);
}

function missingEvent(id: string): SandboxReply {
  if (!/^event_[0-7][0-9a-hjkmnpq-tv-z]{25}$/.test(id)) return invalid("path", "event_id");
  const more = { code: "ERROR_EVENT_NOT_FOUND", detail: "Event not found", event_id: id };
  return problem(404, "event-not-found", "Event Error", more);
}

function showEvent(account: Account, id: string): SandboxReply {
  const event = account.events.find((one) => one.id === id);
  return event ? jsonReply(200, event.body) : missingEvent(id);
}

function acknowledge(account: Account, id: string): SandboxReply {
  if (account.faults.applies("viewer")) return DENIED;
  if (account.faults.applies("ack_fails")) return problem(503, "unavailable", "Service Unavailable");
  return account.acknowledge(id) ? { status: 204 } : missingEvent(id);
}

function showOrganization({ wallet, faults }: Account): SandboxReply {
  if (faults.applies("balance_hidden")) return DENIED;
  const [postpaid, child] = [faults.applies("postpaid"), faults.applies("sub_organization")];
  return jsonReply(200, {
    organization_id: CREDENTIALS.clientId,
    parent_organization_id: child ? typeId("organization", "parent") : null,
    account_balance: (child ? 0 : wallet.balance - wallet.reserved).toFixed(2),
    currency: "EUR",
    billing_metadata: { billing_model: postpaid ? "postpaid" : "prepaid", credit_limit: postpaid ? 5000 : null },
  });
}

function showDomain(account: Account, name: string, held: HeldDomain, query: URLSearchParams): SandboxReply {
  const domain = domainOf(account, name, held);
  if (!query.getAll("include").includes("renewal_price")) return jsonReply(200, domain);
  if (account.faults.applies("prices_fail")) return problem(503, "unavailable", "Service Unavailable");
  const { price, premium } = account.wallet.quote(name);
  const quote = { price: price.toFixed(2), currency: "EUR", period: { value: 1, unit: "y" }, is_premium: premium };
  return jsonReply(200, { ...domain, renewal_price: quote });
}

function readDomains(account: Account, query: URLSearchParams, reference?: string): SandboxReply {
  if (account.faults.applies("no_domain_access")) return DENIED;
  if (!reference) return pageOf(account, query, listRows(account, query.getAll("include").includes("tags")));
  const name =
    account.domainIds.get(reference) ??
    [...account.portfolio.keys()].find((one) => one === reference || account.idOf(one) === reference);
  const held = name && account.portfolio.get(name);
  if (held) return showDomain(account, name, held, query);
  const more = { code: "ERROR_DOMAIN_NOT_FOUND", detail: "Domain not found", domain_name: reference };
  return problem(404, "domain-not-found", "Domain Management Error", more);
}

export function answer(account: Account, request: SandboxRequest): SandboxReply {
  const { faults } = account;
  const { pathname, searchParams: query } = request.url;
  if (faults.applies("error_200")) return { ...problem(500, "internal", "Internal Server Error"), status: 200 };
  if (faults.applies("blocked_ip")) return DENIED;
  if (faults.applies("bad_credentials")) return UNAUTHENTICATED;

  const call = `${request.method} ${pathname}`;
  if (call === "POST /v1/auth/token") return issueToken(account, request);
  if (!isAuthenticated(account, request)) return UNAUTHENTICATED;
  if (call === "GET /v1/auth/client_credentials/introspect") return introspect(account);

  const [, route, written] = /^(\w+ \/v1\/\w+)(?:\/([^/]+))?$/.exec(call) ?? [];
  const id = written && decodeURIComponent(written);
  if (route === "GET /v1/events") return id ? showEvent(account, id) : listEvents(account, query);
  if (route === "PATCH /v1/events" && id) return acknowledge(account, id);
  if (route === "GET /v1/organizations" && id === CREDENTIALS.clientId) return showOrganization(account);
  if (route === "GET /v1/domains") return readDomains(account, query, id);
  return problem(404, "not-found", "Not Found");
}

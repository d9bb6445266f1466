import { randomBytes } from "node:crypto";
import { XMLParser } from "fast-xml-parser";
import { jsonReply, type SandboxReply, type SandboxRequest } from "../server";
import { RESELLER, type Account } from "./account";
import { domainOf, listRows } from "./domains";

interface Result {
  code: number;
  desc: string;
  data?: object;
  /** Default: 200 for code 0, else 500. */
  status?: number;
}

const NOT_AUTHENTICATED = { code: 196, desc: "Authentication/Authorization Failed" };
const INVALID = { code: 80, desc: "Invalid request" };
const NO_SUCH_CALL = { code: 81, desc: "Method is not implemented" };
const TEST_FAILED = { code: 80, desc: "Webhook validation failed" };

function success(data: object): Result {
  return { code: 0, desc: "", data };
}

function at(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], value);
}

function faultOf({ faults }: Account): Result | undefined {
  if (faults.applies("error_200")) return { code: 4005, desc: "Maintenance", status: 200 };
  if (faults.applies("bad_credentials")) return NOT_AUTHENTICATED;
  if (faults.applies("blocked_ip")) return { code: 10005, desc: "Access denied." };
  if (faults.applies("api_off")) return { code: 10008, desc: "API is disabled for this contact" };
  if (faults.applies("call_limit")) return { code: 50, desc: "Calls limit has been reached" };
  return undefined;
}

function isReseller(login: unknown): boolean {
  return at(login, "username") === RESELLER.username && at(login, "password") === RESELLER.password;
}

/** A field that is left out is cleared: the harsher of the two things that Openprovider might do. */
async function save(account: Account, enabled: boolean, values: unknown[]): Promise<Result> {
  const [host = "", apiKey = "", signatureSecret = ""] = values.map((value) => String(value ?? ""));
  if (enabled && !(host && apiKey)) return INVALID;
  const saved = await account.saveWebhook({ enabled, host, apiKey, signatureSecret });
  return saved ? success({ success: true }) : TEST_FAILED;
}

function listDomains(account: Account, query: URLSearchParams): Result {
  const asked = Number(query.get("limit") ?? 100);
  const offset = Number(query.get("offset") ?? 0);
  if (!(asked >= 1 && asked <= 1000 && offset >= 0)) return INVALID;
  const all = listRows(account, query.get("status"), query.get("full_name"));
  const served = account.faults.applies("half_list") ? all.slice(0, all.length >> 1) : all;
  const limit = account.faults.applies("small_pages") ? Math.min(asked, 2) : asked;
  const results = served.slice(offset, offset + limit);
  return success({ ...(results.length > 0 && { results }), total: all.length });
}

function showDomain(account: Account, id: number): Result {
  const found = [...account.portfolio].find(([name]) => account.idOf(name) === id);
  return found ? success(domainOf(account, ...found)) : { code: 320, desc: "The domain is not in your account" };
}

function showReseller({ webhook, faults, settings, wallet }: Account, query: URLSearchParams): Result {
  const notifications_settings = {
    is_webhook_enabled: webhook.enabled,
    webhook_settings: { host: webhook.host, api_key: webhook.apiKey, signature_secret: webhook.signatureSecret },
  };
  const withSettings = query.get("with_settings") === "true" && !faults.applies("settings_hidden");
  return success({
    id: RESELLER.id,
    balance: wallet.balance,
    reserved_balance: wallet.reserved,
    ...(withSettings && {
      settings: { currency: "EUR", is_auto_renew_enabled: settings.autoRenew, notifications_settings },
    }),
  });
}

function showPrice({ wallet }: Account, query: URLSearchParams): Result {
  if (query.get("operation") !== "renew") return INVALID;
  const { price, premium } = wallet.quote(`${query.get("domain.name")}.${query.get("domain.extension")}`);
  return success({
    is_premium: premium,
    price: { product: { currency: "USD", price: price * 2 }, reseller: { currency: "EUR", price } },
  });
}

async function rest(account: Account, { method, url, headers, body }: SandboxRequest): Promise<Result> {
  const path = /^\/v1(?:beta)?(\/.*)$/.exec(url.pathname)?.[1];
  if (!path) return NO_SUCH_CALL;
  const call = `${method} ${path}`;
  const sent: unknown = body.length > 0 ? JSON.parse(body.toString("utf8")) : undefined;
  if (call === "POST /auth/login") {
    if (!isReseller(sent)) return NOT_AUTHENTICATED;
    const token = randomBytes(16).toString("hex");
    account.tokens.add(token);
    return success({ token, reseller_id: RESELLER.id });
  }

  const token = headers.authorization?.match(/^Bearer (.+)$/)?.[1] ?? "";
  if (account.faults.applies("expired_token")) account.tokens.delete(token);
  if (!account.tokens.has(token)) return NOT_AUTHENTICATED;
  if (call === "GET /resellers") return showReseller(account, url.searchParams);
  if (call === "GET /domains/prices") return showPrice(account, url.searchParams);
  if (call === "GET /domains") return listDomains(account, url.searchParams);
  if (/^GET \/domains\/\d+$/.test(call)) return showDomain(account, Number(path.split("/")[2]));
  if (call !== `PUT /resellers/${RESELLER.id}`) return NO_SUCH_CALL;
  const settings = at(sent, "notifications_settings");
  const values = ["host", "api_key", "signature_secret"].map((key) => at(settings, "webhook_settings", key));
  return save(account, at(settings, "is_webhook_enabled") === true, values);
}

async function xml(account: Account, { body }: SandboxRequest): Promise<Result> {
  const root = at(new XMLParser({ parseTagValue: false }).parse(body, true), "openXML");
  if (!isReseller(at(root, "credentials"))) return NOT_AUTHENTICATED;
  const settings = at(root, "modifyResellerRequest", "notificationsSettings");
  if (!settings) return NO_SUCH_CALL;
  const values = ["host", "apiKey", "signatureSecret"].map((key) => at(settings, "webhookSettings", key));
  return save(account, ["1", "true"].includes(String(at(settings, "isWebhookEnabled"))), values);
}

export async function answer(account: Account, request: SandboxRequest): Promise<SandboxReply> {
  const isXml = request.method === "POST" && request.url.pathname === "/";
  const { code, desc, data, status } = faultOf(account) ?? (await (isXml ? xml : rest)(account, request));
  if (!isXml) return jsonReply(status ?? (code === 0 ? 200 : 500), { code, desc, data });
  return {
    status: 200,
    headers: { "content-type": "text/xml" },
    body: `<?xml version="1.0" encoding="UTF-8"?><openXML><reply><code>${code}</code><desc>${desc}</desc><data/></reply></openXML>`,
  };
}

import { unescape } from "node:querystring";
import { decode, encode } from "next-auth/jwt";
import { deriveKey } from "@/lib/infra/runtime/crypto";
import { settings } from "@/lib/infra/runtime/settings";
import { DAY, SECOND } from "@/lib/shared/text/dates";

export const SESSION_MS = 30 * DAY;

export function sessionSecret(): string {
  return deriveKey("sessions").toString("hex");
}

export function secureCookies(): boolean {
  return settings().appUrl.startsWith("https:");
}

export function sessionCookieName(): string {
  return `${secureCookies() ? "__Secure-" : ""}next-auth.session-token`;
}

/** The value of a cookie as next-auth would issue it. Its `sid` names a `Session` row. */
export function sessionCookieValue(sessionId: string): Promise<string> {
  return encode({ token: { sid: sessionId }, secret: sessionSecret(), maxAge: SESSION_MS / SECOND });
}

export function parseCookies(headers: Headers): Record<string, string> {
  const pairs = [...(headers.get("cookie") ?? "").matchAll(/(?:^|;)\s*([^=;\s]+)=([^;]*)/g)];
  // Of two with one name, a browser sends the more specific first.
  return Object.fromEntries(pairs.reverse().map(([, name = "", value = ""]) => [name, unescape(value)]));
}

export async function readSessionId(headers: Headers): Promise<string | undefined> {
  const token = parseCookies(headers)[sessionCookieName()];
  const claims = token ? await decode({ token, secret: sessionSecret() }).catch(() => null) : null;
  return typeof claims?.sid === "string" ? claims.sid : undefined;
}

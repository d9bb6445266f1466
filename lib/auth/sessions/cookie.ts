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

/** Without a prefix, this is next-auth's own name for the cookie. */
export function sessionCookieName(prefix?: string): string {
  return `${secureCookies() ? "__Secure-" : ""}${prefix ? `${prefix}.` : ""}next-auth.session-token`;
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

/**
 * The name of this installation's cookie in a browser, and the session in it if there is one.
 *
 * Browsers share cookies between the ports of a host. So the usual name is left alone when it holds a value that this
 * installation cannot decrypt, and a name with the port in it is used instead.
 */
export async function findSessionCookie(headers: Headers): Promise<{ name: string; sessionId?: string }> {
  const { cookiePrefix, appUrl } = settings();
  const cookies = parseCookies(headers);
  const usual = sessionCookieName();
  const prefixed = sessionCookieName(cookiePrefix ?? `herald${new URL(appUrl).port}`);
  for (const name of [prefixed, usual]) {
    const claims = await decode({ token: cookies[name], secret: sessionSecret() }).catch(() => null);
    if (typeof claims?.sid === "string") return { name, sessionId: claims.sid };
  }
  return { name: cookiePrefix || cookies[usual] ? prefixed : usual };
}

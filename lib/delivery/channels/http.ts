import { STATUS_CODES } from "node:http";
import { z } from "zod";
import type { Field } from "@/lib/shared/forms/fields";
import { optional } from "@/lib/shared/forms/values";
import { NetworkError, send } from "@/lib/infra/net/http";
import { SECOND } from "@/lib/shared/text/dates";
import { storable } from "@/lib/shared/text/strings";
import { HIDDEN, maskedRequest } from "./sent-request";
import { DEFAULT_REST, type SendResult } from "./types";

const TIMEOUT = 15 * SECOND;
const REPLY_KEPT = 1000;
// Read further than is kept, so that a secret which straddles the cut is still recognised.
const REPLY_READ = 8192;
const SHORTEST_SECRET = 8;
const MAX_HEADERS = 20;
const RESERVED_HEADER =
  /^(host|connection|keep-alive|upgrade|expect|te|trailer|transfer-encoding|content-(length|type|encoding)|webhook-(id|timestamp|signature))$/i;

/** Longer than other pasted values may be, as signed addresses are. It is kept exactly as given. */
export const urlWithLogin = z
  .string("Required.")
  .trim()
  .min(1, { error: "Required.", abort: true })
  .max(8000, "Must be at most 8,000 characters.")
  .refine((value) => /^https?:\/\/[^\s\p{Cc}]+$/iu.test(value) && URL.canParse(value), {
    error: "Must be an address that starts with https:// or http://.",
    abort: true,
  });

export function hasLogin(url: string): boolean {
  return URL.canParse(url) && Boolean(new URL(url).username || new URL(url).password);
}

/** For a kind that has custom headers. */
export const destinationUrl = urlWithLogin.refine(
  (url) => !hasLogin(url),
  "Leave the user name and password out of the address, and send them in an Authorization header.",
);

export const chatUrl = urlWithLogin.refine(
  (url) => !hasLogin(url),
  "Must not contain a user name or password. Paste the URL exactly as the service gives it.",
);

export const headerValue = z
  .string("Must be text.")
  .trim()
  .max(4000, "Must be at most 4,000 characters.")
  .regex(/^[ -~]*$/, "Must be on one line, in plain ASCII characters.");

export const customHeaders = optional(
  z
    .record(z.string().trim(), headerValue, "Must be header names with their values.")
    .superRefine((headers, context) => {
      const names = Object.keys(headers);
      if (names.length > MAX_HEADERS) return context.addIssue(`At most ${MAX_HEADERS} headers.`);
      for (const name of names) {
        if (!/^[\w!#$%&'*+.^`|~-]{1,100}$/.test(name))
          context.addIssue("A header name has up to 100 letters, digits and hyphens, with no spaces or colon.");
        else if (RESERVED_HEADER.test(name)) context.addIssue(`Herald sets ${name} itself.`);
      }
    })
    .meta({ maxProperties: MAX_HEADERS, propertyNames: { type: "string", maxLength: 100 } }),
);

export const headersField: Field = {
  name: "headers",
  label: "Custom headers",
  type: "pairs",
  help: "Sent with every request, such as Authorization. Stored encrypted and not shown again.",
  secret: true,
  advanced: true,
};

export function hostOf({ url }: { url: string }): string {
  return new URL(url).host;
}

interface Post {
  url: string;
  /** Text is kept for the delivery log. Bytes are a provider's original, which can hold secrets, and are not. */
  body: string | Buffer;
  headers?: Record<string, string>;
  /** Hidden in the stored reply, with the address's path and query, as error pages like to repeat the request. */
  secrets?: string[];
  /** The answers that mean that the address no longer exists. */
  goneStatuses?: number[];
}

function startOfReply(body: Buffer, secrets: string[]): string {
  const hidden = secrets
    .flatMap((secret) => [secret, ...secret.split(/[ /?&=]/)])
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length)
    .reduce((text, secret) => text.replaceAll(secret, HIDDEN), body.toString("utf8"));
  return storable(hidden.slice(0, REPLY_KEPT));
}

/** Posts JSON, unless `headers` name another type. Any 2xx is a success. */
export async function post({ url, body, headers = {}, secrets = [], goneStatuses = [410] }: Post): Promise<SendResult> {
  const named = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value] as const);
  const allHeaders = { "content-type": "application/json", ...Object.fromEntries(named) };
  const request = maskedRequest(url, allHeaders, typeof body === "string" ? body : "");
  try {
    const answer = await send({
      method: "POST",
      url,
      headers: allHeaders,
      body,
      timeoutMs: TIMEOUT,
      maxBytes: REPLY_READ,
      truncate: true,
    });
    const { status, retryAfterMs = status === 429 ? DEFAULT_REST : undefined } = answer;
    const { pathname, search } = new URL(url);
    const reply = startOfReply(answer.body, [pathname + search, pathname, search, ...secrets]);
    if (status < 300) return { outcome: "succeeded", status, reply, request };
    const advice = status < 400 ? " Herald does not follow redirects: enter the final address." : "";
    const error = `${hostOf({ url })} answered ${`${status} ${STATUS_CODES[status] ?? ""}`.trim()}.${advice}`;
    return { outcome: "failed", status, reply, request, error, retryAfterMs, gone: goneStatuses.includes(status) };
  } catch (error) {
    if (error instanceof NetworkError) return { outcome: "failed", request, error: error.message };
    throw error;
  }
}

import { createHash } from "node:crypto";
import type { HttpReply } from "@/lib/infra/net/http";
import { decodeText } from "@/lib/infra/text/decode";
import { oneLine } from "@/lib/shared/text/strings";
import { ProviderError, UnreadableError } from "../errors";
import { callProvider } from "../shared/call";
import { objectOf, textOf, type JsonObject } from "../shared/payload";
import { decodeEnvelope, encodeEnvelope } from "./xml";

export interface Account {
  url: string;
  username: string;
  apiKey: string;
}

export type Answer =
  | { kind: "success"; attributes: JsonObject }
  | { kind: "failure"; code: number; error: ProviderError }
  /** A whole envelope whose XML is broken inside. */
  | { kind: "malformed"; error: ProviderError; body: Buffer };

export type SendCommand = (object: string, action: string, attributes?: Record<string, string>) => Promise<Answer>;

const BLOCKED_IP = /invalid ip address/i;
const IP_ADVICE =
  "this server's public IP address is in the allow-list under Account Settings > API settings (changes take up to 15 minutes)";
const NETWORK_ADVICE = `Check that your firewall allows outgoing connections to port 55443, and that ${IP_ADVICE}.`;
// OpenSRS gives the same answer for each of these causes.
const CREDENTIALS_ADVICE = `Check the username and API key; that the key is for the environment chosen here, as live and test each have their own; and that ${IP_ADVICE}. Port 55443 is open, as OpenSRS did answer.`;

function md5(...parts: (Buffer | string)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("md5")).digest("hex");
}

export function signatureOf(body: Buffer, apiKey: string): string {
  return md5(md5(body, apiKey), apiKey);
}

function blockedIp(): ProviderError {
  return new ProviderError("credentials", `OpenSRS refused this server's IP address. ${CREDENTIALS_ADVICE}`);
}

function failureOf(code: number, text: string): ProviderError {
  const said = `code ${code}${text && `: ${oneLine(text, 200).replace(/\.$/, "")}`}`;
  if (BLOCKED_IP.test(text)) return blockedIp();
  if (code === 401 || code === 410 || (code === 400 && /authentication/i.test(text)))
    return new ProviderError("credentials", `OpenSRS refused the sign-in (${said}). ${CREDENTIALS_ADVICE}`);
  if (code === 435)
    return new ProviderError("credentials", `OpenSRS denied permission (${said}). Use the account's primary username.`);
  if (code === 300 || code === 310)
    return new ProviderError("rate_limit", `OpenSRS asked Herald to slow down (${said}).`);
  // 404 is an internal error here, not "not found".
  if ([350, 400, 404].includes(code) || code >= 700)
    return new ProviderError("unavailable", `OpenSRS reported an internal error (${said}). This is usually temporary.`);
  return new ProviderError("refused", `OpenSRS refused the request (${said}).`);
}

function unexpectedReply({ status, retryAfterMs }: HttpReply, what: string): ProviderError {
  const message = `OpenSRS answered with ${what} (HTTP ${status}). It may be down for a while. If this lasts, check that ${IP_ADVICE}.`;
  return new ProviderError("unavailable", message, retryAfterMs);
}

/** Failures come under HTTP 200 too, so only the envelope counts. */
function answerOf(reply: HttpReply, apiKey: string): Answer {
  const text = decodeText(reply.body);
  if (!text.includes("</OPS_envelope>")) {
    if (BLOCKED_IP.test(text) && !text.includes("<OPS_envelope")) throw blockedIp();
    if (!text.trim()) throw unexpectedReply(reply, "nothing");
    throw unexpectedReply(reply, /<html/i.test(text) ? "a web page" : "something that is not a complete reply");
  }
  let fields: JsonObject;
  try {
    fields = objectOf(decodeEnvelope(text));
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    return { kind: "malformed", error: unexpectedReply(reply, "broken XML"), body: reply.body };
  }
  if (textOf(fields.is_success) === "1") return { kind: "success", attributes: objectOf(fields.attributes) };
  const code = Number(textOf(fields.response_code));
  if (!code) throw unexpectedReply(reply, "a reply that has no result");
  return {
    kind: "failure",
    code,
    error: failureOf(code, (textOf(fields.response_text) ?? "").replaceAll(apiKey, "…")),
  };
}

/** Sends an account's commands one at a time, as OpenSRS requires. */
export function createCommandSender({ url, username, apiKey }: Account): SendCommand {
  let last: Promise<unknown> = Promise.resolve();
  return (object, action, attributes) => {
    const body = Buffer.from(encodeEnvelope({ protocol: "XCP", object, action, ...(attributes && { attributes }) }));
    const headers = {
      "content-type": "text/xml",
      "x-username": username,
      "x-signature": signatureOf(body, apiKey),
      // OpenSRS ends a connection after 60 s or 100 commands, even with a command on its way.
      connection: "close",
    };
    const answer = last
      .then(() => callProvider("opensrs", { method: "POST", url, headers, body }, NETWORK_ADVICE))
      .then((reply) => answerOf(reply, apiKey));
    last = answer.catch(() => undefined);
    return answer;
  };
}

export function attributesOf(answer: Answer): JsonObject {
  if (answer.kind !== "success") throw answer.error;
  return answer.attributes;
}

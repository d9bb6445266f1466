import { randomToken, sameSecret } from "@/lib/infra/runtime/crypto";
import { SECOND, toInstant } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { UnreadableError } from "../errors";
import { objectOf, readJson, textOf } from "../shared/payload";
import { hmacSha256 } from "../shared/signatures";
import type { Verdict, WebhookRequest, WebhookSupport } from "../types";
import type { OpenproviderConfig } from "./config";

const AGENT = "Openprovider-Webhook/1.0";

function signatureOf(secret: string, time: string, body: Buffer): string {
  return hmacSha256(secret, `${time}.`, body).toString("hex");
}

function refuse(reason: string): Verdict {
  return { ok: false, reason };
}

function verifySignature({ headers, body, receivedAt }: WebhookRequest, secret: string, maxAge?: number): Verdict {
  const header = headers["x-webhook-signature"];
  if (!header)
    return refuse("The request is unsigned. Save this connection's signature secret in Openprovider's settings.");
  const pairs = header.split(",").map((pair) => pair.split("=").map((part) => part.trim()));
  const time = pairs.find(([name]) => name === "t")?.[1] ?? "";
  const given = pairs.flatMap(([name, value]) => (name === "v1" && value ? [value.toLowerCase()] : []));
  if (!/^\d+$/.test(time) || given.length === 0)
    return refuse("The X-Webhook-Signature header is not of the form t=…,v1=….");
  const expected = signatureOf(secret, time, body);
  if (!given.some((signature) => sameSecret(signature, expected)))
    return refuse("The signature does not match. Check that Openprovider has this connection's signature secret.");
  if (maxAge && Math.abs(receivedAt.getTime() / SECOND - Number(time)) > maxAge)
    return refuse(
      `The signature's time is more than ${plural(maxAge, "second")} from the time of arrival, which is this connection's limit.`,
    );
  return { ok: true, note: "API key and signature", sentAt: toInstant(time) };
}

function verify(request: WebhookRequest, config: OpenproviderConfig): Verdict {
  if (!config.webhookApiKey) return refuse("This connection has no webhook API key to check against.");
  const key = /^Bearer\s+(\S.*)$/i.exec(request.headers.authorization?.trim() ?? "")?.[1];
  if (!key) return refuse("The request has no Bearer key. A proxy may be dropping the Authorization header.");
  if (!sameSecret(key, config.webhookApiKey))
    return refuse("The Bearer key does not match. Check that Openprovider has this connection's webhook API key.");
  if (!config.signatureSecret) return { ok: true, note: "API key" };
  return verifySignature(request, config.signatureSecret, config.maxAgeSeconds);
}

/** The body's type, if a header can carry it. */
function eventTypeOf(body: Buffer): string | undefined {
  try {
    return textOf(objectOf(readJson(body)[0]).eventType)?.match(/^[!-~]{1,200}$/)?.[0];
  } catch (error) {
    if (error instanceof UnreadableError) return undefined;
    throw error;
  }
}

function sign(body: Buffer, { webhookApiKey, signatureSecret }: OpenproviderConfig, now: Date): Record<string, string> {
  const time = String(Math.floor(now.getTime() / SECOND));
  const type = eventTypeOf(body);
  return {
    "content-type": "application/json",
    "user-agent": AGENT,
    "x-webhook-agent": AGENT,
    ...(type && { "x-webhook-event": type }),
    ...(webhookApiKey && { authorization: `Bearer ${webhookApiKey}` }),
    ...(signatureSecret && { "x-webhook-signature": `t=${time},v1=${signatureOf(signatureSecret, time, body)}` }),
  };
}

/** A key with no secret means that Openprovider does not sign; making one up would refuse all that it sends. */
function generateSecrets(current: Partial<OpenproviderConfig> = {}): Partial<OpenproviderConfig> {
  const unsigned = current.webhookApiKey && !current.signatureSecret;
  return { webhookApiKey: randomToken(), ...(!unsigned && { signatureSecret: randomToken() }) };
}

export const webhook: WebhookSupport<OpenproviderConfig> = {
  headers: ["authorization", "x-webhook-signature"],
  verify,
  sign,
  generateSecrets,
  sourceIps: ["185.87.187.130", "34.34.72.46"],
};

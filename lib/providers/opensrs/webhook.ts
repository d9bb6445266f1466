import { sameSecret, sha256 } from "@/lib/infra/runtime/crypto";
import { UnreadableError } from "../errors";
import { objectOf, readJson, textOf } from "../shared/payload";
import { hmacSha256 } from "../shared/signatures";
import type { WebhookSupport } from "../types";
import type { OpensrsConfig } from "./config";

function eventIdIn(body: Buffer): string | undefined {
  try {
    return textOf(objectOf(readJson(body)[0]).event_id)?.match(/^[\w-]{1,200}$/)?.[0];
  } catch (error) {
    if (error instanceof UnreadableError) return undefined;
    throw error;
  }
}

/** Known only second-hand: the headers are reported, the body's shape is not. */
export const webhook: WebhookSupport<OpensrsConfig> = {
  experimental: true,
  headers: ["hmac-signature"],
  verify({ body, headers }, { webhookSecret }) {
    const given = headers["hmac-signature"]?.trim().toLowerCase();
    if (!webhookSecret)
      return { ok: false, reason: "This connection has no webhook secret. Enter the one from OpenSRS's panel." };
    if (!given) return { ok: false, reason: "The HMAC-Signature header is missing." };
    return sameSecret(given, hmacSha256(webhookSecret, body).toString("hex"))
      ? { ok: true, note: "Signature verified" }
      : {
          ok: false,
          reason:
            "The signature does not match the webhook secret. OpenSRS replaces the secret whenever the URL changes.",
        };
  },
  sign(body, { webhookSecret }, now) {
    const id = eventIdIn(body);
    return {
      "content-type": "application/json",
      "idempotency-key": sha256(body),
      "created-at": now.toISOString(),
      ...(id && { "event-id": id }),
      ...(webhookSecret && { "hmac-signature": hmacSha256(webhookSecret, body).toString("hex") }),
    };
  },
};

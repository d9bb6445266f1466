import { sameSecret } from "@/lib/infra/runtime/crypto";
import { MINUTE, SECOND, toInstant } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { hmacSha256 } from "../shared/signatures";
import type { Verdict, WebhookRequest, WebhookSupport } from "../types";
import type { ColdmailConfig } from "./config";

const SIGNATURE = "cmr-x-signature";
const TIMESTAMP = "cmr-x-timestamp";
const CLOCK_SKEW = 5 * MINUTE;

/** The formula is not published, so each plausible one is tried. Gives the one that matched, in words. */
function matchingForm({ body, headers }: WebhookRequest, signature: string, apiKey: string): string | undefined {
  const given = signature.replace(/^(sha256|v1)=/i, "");
  const timestamp = headers[TIMESTAMP]?.trim();
  const digests: [string, Buffer][] = [["the body", hmacSha256(apiKey, body)]];
  if (timestamp) digests.push(["the timestamp and body", hmacSha256(apiKey, `${timestamp}.`, body)]);
  for (const [text, digest] of digests) {
    if (sameSecret(given.toLowerCase(), digest.toString("hex"))) return `hex HMAC of ${text}`;
    if (sameSecret(given, digest.toString("base64"))) return `base64 HMAC of ${text}`;
  }
  return undefined;
}

function verify(request: WebhookRequest, { apiKey, maxAgeMinutes }: ColdmailConfig): Verdict {
  const signature = request.headers[SIGNATURE]?.trim();
  if (apiKey && !signature) return { ok: false, reason: `The ${SIGNATURE} header is missing.` };
  const form = apiKey && signature ? matchingForm(request, signature, apiKey) : undefined;
  if (apiKey && !form)
    return { ok: false, reason: "The signature does not match the partner API key. Was the key regenerated?" };

  const stated = toInstant(request.headers[TIMESTAMP]);
  const age = stated ? request.receivedAt.getTime() - stated.getTime() : undefined;
  if (maxAgeMinutes) {
    if (age === undefined) return { ok: false, reason: `The ${TIMESTAMP} header is missing or not a time.` };
    if (Math.abs(age) > maxAgeMinutes * MINUTE)
      return {
        ok: false,
        reason: `The timestamp is more than ${plural(maxAgeMinutes, "minute")} from the time of arrival.`,
      };
  }
  // A time in the future would outrank every later event of the domain.
  const sentAt = age !== undefined && age > -CLOCK_SKEW ? stated : undefined;
  return { ok: true, note: form ? `Signature: ${form}` : "Secret URL", sentAt };
}

export const webhook: WebhookSupport<ColdmailConfig> = {
  headers: [SIGNATURE, TIMESTAMP],
  verify,
  sign: (body, { apiKey }, now) => ({
    "content-type": "application/json",
    [TIMESTAMP]: String(Math.floor(now.getTime() / SECOND)),
    ...(apiKey && { [SIGNATURE]: hmacSha256(apiKey, body).toString("hex") }),
  }),
};

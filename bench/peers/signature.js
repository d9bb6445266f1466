import { Buffer } from "node:buffer";
import { createHmac, timingSafeEqual } from "node:crypto";

const { WEBHOOK_KEY, SIGNATURE_SECRET } = process.env;

/** Openprovider's Bearer key and signature, as both peers check them. */
export function isSigned(headers, body) {
  const [, time, given] = /^t=(\d+),v1=([0-9a-f]{64})$/.exec(headers["x-webhook-signature"] ?? "") ?? [];
  if (!given || headers.authorization !== `Bearer ${WEBHOOK_KEY}`) return false;
  const expected = createHmac("sha256", SIGNATURE_SECRET).update(`${time}.`).update(body).digest();
  return timingSafeEqual(expected, Buffer.from(given, "hex"));
}

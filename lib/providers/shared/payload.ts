import type { Detail } from "@/lib/shared/model/events";
import { decodeText } from "@/lib/infra/text/decode";
import { formatDay } from "@/lib/shared/text/format-day";
import { oneLine } from "@/lib/shared/text/strings";
import { UnreadableError } from "../errors";

export type JsonObject = Record<string, unknown>;

export const MAX_PAYLOAD_DEPTH = 64;
export const MASK = "[hidden]";

/** Never change this: dedupe keys are hashes of payloads masked by it. Add new names to `MORE_SECRETS`. */
const FIRST_SECRETS =
  /passw|passphrase|passcode|pwd|secret|token|credential|(api|private|access).?key|auth.?(code|info)|(backup|recovery).?code|(otp|2fa|mfa|two.?factor|authenticator).?(key|seed|code|ur[il])|^(pass|t?otp|2fa|mfa)$/i;

/** The many names of the code that lets a domain be transferred, and other codes that prove who someone is. */
const MORE_SECRETS =
  /(epp|transfer|xfer|auth(ori[sz]ation|entication)?|unlock|security|access|verification|confirmation).?(code|key|pin|pw)s?(?!word)|^(epp|auth|authori[sz]ation|udai|pin|pw)$|(domain|transfer|epp).?auth$|(support|account).?pin/i;

/** Matches the name of a field whose value is a secret. */
export const SECRET_KEY = new RegExp(`${FIRST_SECRETS.source}|${MORE_SECRETS.source}`, "i");

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `value` if it is an object, else an empty one, so that odd payloads can be walked without checks. */
export function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** A string or number as trimmed text; undefined when blank or anything else. */
export function textOf(value: unknown): string | undefined {
  return typeof value === "string" || typeof value === "number" ? String(value).trim() || undefined : undefined;
}

/** The payloads of a JSON message: one value, or a list of them. */
export function readJson(body: Buffer): unknown[] {
  const text = decodeText(body).trim();
  if (!text) throw new UnreadableError("The body is empty.");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes the body, which may hold secrets.
    throw new UnreadableError(
      text.startsWith("<") ? "The body is HTML or XML, not JSON." : "The body is not valid JSON.",
    );
  }
  return Array.isArray(value) ? value : [value];
}

function mask(value: unknown, secretKey: RegExp, depth: number): unknown {
  if (depth > MAX_PAYLOAD_DEPTH)
    throw new UnreadableError(`The payload is nested more than ${MAX_PAYLOAD_DEPTH} levels deep.`);
  if (Array.isArray(value)) return value.map((item) => mask(item, secretKey, depth + 1));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      const secret = secretKey.test(key) && item !== null && item !== "" && typeof item !== "boolean";
      return [key, secret ? MASK : mask(item, secretKey, depth + 1)];
    }),
  );
}

/** A copy with the value of every secret-looking key hidden, at any depth. */
export function maskSecrets(value: unknown): unknown {
  return mask(value, SECRET_KEY, 0);
}

/** The form of a payload that dedupe keys are made from. It stays the same when more is masked. Never show it. */
export function maskForDedupeKey(value: unknown): unknown {
  return mask(value, FIRST_SECRETS, 0);
}

/**
 * Detail lines from labels and values, leaving out those with no value. Lists are joined, booleans read Yes or No, and
 * calendar dates read "1 Mar 2027".
 */
export function detailsOf(values: Record<string, unknown>): Detail[] {
  return Object.entries(values).flatMap(([label, value]) => {
    const parts =
      typeof value === "boolean" ? [value ? "Yes" : "No"] : [value].flat().flatMap((part) => textOf(part) ?? []);
    return parts.length > 0 ? [{ label, value: oneLine(parts.map(formatDay).join(", "), 1000) }] : [];
  });
}

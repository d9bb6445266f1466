import type { Detail } from "@/lib/shared/model/events";
import { decodeText } from "@/lib/infra/text/decode";
import { formatDay } from "@/lib/shared/text/format-day";
import { oneLine } from "@/lib/shared/text/strings";
import { UnreadableError } from "../errors";
import { parseJson, TooManyValuesError } from "@/lib/infra/text/json";

export type JsonObject = Record<string, unknown>;

export const MAX_PAYLOAD_DEPTH = 64;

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
    value = parseJson(text);
  } catch (error) {
    if (error instanceof TooManyValuesError) throw new UnreadableError(error.message);
    // The parser's own message quotes the body, which may hold secrets.
    throw new UnreadableError(
      text.startsWith("<") ? "The body is HTML or XML, not JSON." : "The body is not valid JSON.",
    );
  }
  return Array.isArray(value) ? value : [value];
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

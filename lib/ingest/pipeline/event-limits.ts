import { isDeepStrictEqual } from "node:util";
import { UnreadableError } from "@/lib/providers/errors";
import { isObject, MAX_PAYLOAD_DEPTH } from "@/lib/providers/shared/payload";
import type { NormalisedEvent } from "@/lib/providers/types";

/** An event that names more domains is recorded as several, so that each can be stored, shown and sent. */
export const MAX_EVENT_DOMAINS = 1000;
/** Only a poll or an upload can bring a larger payload: a webhook takes 1 MB, and an email 2 MB. */
const MAX_EVENT_MB = 2;
export const MAX_EVENT_BYTES = MAX_EVENT_MB * 2 ** 20;
const LONGEST_TEXT = 10_000;
/** About what a value costs apart from its text. */
const BYTES_PER_VALUE = 8;
const LATER_PART = { seePart: 1 };

/**
 * A payload from a message of more than `MAX_EVENT_BYTES`, with its long texts shortened. The message keeps them whole.
 * Throws an `UnreadableError` if it is still too large.
 */
export function shortenPayload(payload: unknown): unknown {
  let bytes = 0;
  function count(text: string): string {
    bytes += BYTES_PER_VALUE + text.length;
    if (bytes > MAX_EVENT_BYTES)
      throw new UnreadableError(`The event is larger than ${MAX_EVENT_MB} MB, even with its long texts shortened.`);
    return text;
  }
  function shorten(value: unknown, depth: number): unknown {
    if (typeof value === "string")
      return count(value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value);
    count("");
    // The provider refuses what is nested this deeply.
    if (depth > MAX_PAYLOAD_DEPTH) return value;
    if (Array.isArray(value)) return value.map((item) => shorten(item, depth + 1));
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.keys(value).map((key) => [count(key), shorten(value[key], depth + 1)]));
  }
  return shorten(payload, 0);
}

/** Whether a stored payload is that of an event's second or later part. */
export function isLaterPart(payload: unknown): boolean {
  return isDeepStrictEqual(payload, LATER_PART);
}

/** `event` in parts that each name at most `MAX_EVENT_DOMAINS`. The first keeps its dedupe key and its payload. */
export function splitByDomains<Event extends NormalisedEvent>(event: Event): Event[] {
  const length = Math.ceil(event.domains.length / MAX_EVENT_DOMAINS);
  if (length <= 1) return [event];
  return Array.from({ length }, (_, index) => ({
    ...event,
    summary: `${event.summary} (part ${index + 1} of ${length})`,
    domains: event.domains.slice(index * MAX_EVENT_DOMAINS, (index + 1) * MAX_EVENT_DOMAINS),
    // A provider's id stands for one domain only, and a last part might name just one.
    domainRef: undefined,
    ...(index > 0 && { dedupeKey: `${event.dedupeKey} part ${index + 1}`, payload: LATER_PART }),
  }));
}

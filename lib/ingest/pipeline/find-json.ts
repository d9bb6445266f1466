import { inTimeSlices } from "@/lib/infra/runtime/time-slice";
import { parseJson, TooManyValuesError } from "@/lib/infra/text/json";
import { MAX_UPLOAD_EVENTS } from "@/lib/shared/model/uploads";

const STRING = /"(?:[^"\\]|\\[^])*"/g;

/** Where the object that opens at `start` ends; the end of the text if it never does. */
function endOfObject(text: string, start: number): number {
  let depth = 0;
  let quoted = false;
  for (let at = start; at < text.length; at++) {
    const sign = text[at];
    if (sign === "\\") at++;
    else if (sign === '"') quoted = !quoted;
    else if (!quoted && sign === "{") depth++;
    else if (!quoted && sign === "}" && --depth === 0) return at + 1;
  }
  return text.length;
}

/** Whether `text` is a single valid object, and not several in a row. */
export function isOneObject(text: string): boolean {
  return endOfObject(text, 0) === text.length && isJson(text);
}

export function isJson(text: string): boolean {
  try {
    parseJson(text);
    return true;
  } catch (error) {
    // It is passed on whole, so that reading it fails with the real reason.
    return error instanceof TooManyValuesError;
  }
}

/** Undoes line wrapping. Lines of one length were cut anywhere; otherwise a break within prose stood for a space. */
function unwrapped(json: string): string {
  const widths = json
    .split("\n")
    .map((line) => line.length)
    .slice(0, -1);
  if (widths.length > 1 && new Set(widths).size === 1) return json.replaceAll("\n", "");
  const repaired = json.replace(STRING, (literal) => {
    const parts = literal.split("\n").map((part) => part.trim());
    return parts.join(parts.some((part) => part.includes(" ")) ? " " : "");
  });
  return repaired
    .split("\n")
    .map((line) => line.trim())
    .join("");
}

/** Longer text did not come through a mail program's wrapping, and is not worth repairing. */
const MAX_REPAIRED = 20_000;
/** Longer text is not a quoted email, and is given as it is. */
const MAX_CLEANED = 2 * 2 ** 20;

function cleaned(quoted: string): string {
  if (quoted.length > MAX_CLEANED) return quoted;
  const json = quoted.replace(/\r\n?/g, "\n").replace(/^> ?(?:> ?){0,9}/gm, "");
  // Outlook follows each name that looks like a link with its address.
  const plain = json.replace(/(?<=\w)<(?:https?:\/\/|mailto:)[^<>"]*>/g, "").replaceAll("\u00A0", " ");
  return json.length > MAX_REPAIRED || isJson(plain) ? plain : unwrapped(plain);
}

function* objectsIn(text: string): Generator<string> {
  const opening = /\{(?:\s[\s>]{0,200})?"/g;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    opening.lastIndex = endOfObject(text, match.index);
    yield text.slice(match.index, opening.lastIndex);
  }
}

/**
 * The JSON objects in a mail's body or in pasted text, freed of quote marks, wrapping and added links. One that is
 * broken beyond that is given as it is, so that it can be kept and flagged. It stops at one more than an upload may have.
 */
export async function findJson(text: string): Promise<string[]> {
  const found: string[] = [];
  for await (const json of inTimeSlices(objectsIn(text))) if (found.push(cleaned(json)) > MAX_UPLOAD_EVENTS) break;
  return found;
}

/** Those of `pieces` that are valid JSON. */
export async function validJson(pieces: readonly string[]): Promise<string[]> {
  const valid: string[] = [];
  for await (const piece of inTimeSlices(pieces)) if (isJson(piece)) valid.push(piece);
  return valid;
}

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

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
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

/**
 * The JSON objects in a mail's body or in pasted text, freed of quote marks, wrapping and added links.
 * One that is broken beyond that is given as it is, so that it can be kept and flagged.
 */
export function findJson(source: string): string[] {
  const text = source.replace(/\r\n?/g, "\n").replace(/^> ?(?:> ?){0,9}/gm, "");
  const opening = /\{\s{0,200}"/g;
  const found: string[] = [];
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    opening.lastIndex = endOfObject(text, match.index);
    const json = text.slice(match.index, opening.lastIndex);
    // Outlook follows each name that looks like a link with its address.
    const plain = json.replace(/(?<=\w)<(?:https?:\/\/|mailto:)[^<>"]*>/g, "").replaceAll("\u00A0", " ");
    found.push(json.length > MAX_REPAIRED || isJson(plain) ? plain : unwrapped(plain));
  }
  return found;
}

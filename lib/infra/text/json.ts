/** Each value costs time and memory however short it is: 20 MB of `{},` would take 400 MB. */
export const MAX_JSON_VALUES = 1_000_000;

export class TooManyValuesError extends Error {
  override readonly name = "TooManyValuesError";

  constructor() {
    super(`The JSON has more than ${MAX_JSON_VALUES.toLocaleString("en")} values.`);
  }
}

/** Calls `visit` for each bracket, brace and comma outside a string, until it gives false. */
function scanStructure(text: string, visit: (sign: string, at: number) => boolean): void {
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const sign = text.charAt(at);
    if (sign === "\\") at++;
    else if (sign === '"') quoted = !quoted;
    else if (quoted) continue;
    else if ((sign === "," || sign === "[" || sign === "]" || sign === "{" || sign === "}") && !visit(sign, at)) return;
  }
}

/** `JSON.parse` for text from outside. It counts the values first, and throws a `TooManyValuesError` past the limit. */
export function parseJson(text: string): unknown {
  let values = 0;
  // A value takes at least two characters, with its comma.
  if (text.length > 2 * MAX_JSON_VALUES)
    scanStructure(text, (sign) => sign === "]" || sign === "}" || ++values <= MAX_JSON_VALUES);
  if (values > MAX_JSON_VALUES) throw new TooManyValuesError();
  return JSON.parse(text);
}

/**
 * The text of each item of a JSON list, with none parsed or checked. It stops at one more than `limit`.
 * Undefined unless all of `text` is one list.
 */
export function splitJsonList(text: string, limit: number): string[] | undefined {
  if (!text.startsWith("[")) return undefined;
  const items: string[] = [];
  let depth = 0;
  let start = 1;
  scanStructure(text, (sign, at) => {
    if (sign !== ",") depth += sign === "[" || sign === "{" ? 1 : -1;
    if (depth === 0 || (depth === 1 && sign === ",")) {
      items.push(text.slice(start, at).trim());
      start = at + 1;
    }
    return depth > 0 && items.length <= limit;
  });
  if (items.length > limit) return items;
  return depth === 0 && start === text.length ? items.filter(Boolean) : undefined;
}

/** Text that PostgreSQL accepts: it refuses U+0000 anywhere, and half a surrogate pair in `jsonb`. */
export function storable(text: string): string {
  return text.replaceAll("\0", "\uFFFD").toWellFormed();
}

function isStorable(value: unknown, maxDepth: number): boolean {
  if (typeof value === "string") return !value.includes("\0") && value.isWellFormed();
  if (typeof value !== "object" || value === null) return true;
  if (maxDepth === 0) throw new RangeError("Nested too deeply.");
  for (const key in value) {
    if (!isStorable(key, 0) || !isStorable(value[key as keyof object], maxDepth - 1)) return false;
  }
  return true;
}

/** A JSON value with every string `storable`: itself, if they already are. Throws a `RangeError` past `maxDepth` levels. */
export function storableJson<Value>(value: Value, maxDepth: number = 100): Value {
  if (isStorable(value, maxDepth)) return value;
  if (typeof value === "string") return storable(value) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => storableJson(item, maxDepth - 1)) as Value;
  return Object.fromEntries(
    Object.entries(value as object).map(([key, item]: [string, unknown]) => [
      storable(key),
      storableJson(item, maxDepth - 1),
    ]),
  ) as Value;
}

/** `text` on one line, cut to `max` characters with an ellipsis. */
export function oneLine(text: string, max: number): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return (line.length > max ? `${line.slice(0, max - 1).replace(/[\uD800-\uDBFF]$/, "")}…` : line).toWellFormed();
}

/** "1 event", "2,500 events". */
export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

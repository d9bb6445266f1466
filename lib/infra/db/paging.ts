import { ApiError } from "@/lib/shared/errors";

export interface Page<Item> {
  data: Item[];
  nextCursor: string | null;
}

type Key = string | number | boolean | null;

export function toCursor(keys: Key[]): string {
  return Buffer.from(JSON.stringify(keys)).toString("base64url");
}

/** Makes a page of `rows`, which were fetched with one more than `limit`. `keyOf` gives a row's place in the order. */
export function toPage<Row>(rows: Row[], limit: number, keyOf: (row: Row) => Key[]): Page<Row> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    data: rows.slice(0, limit),
    nextCursor: last === undefined ? null : toCursor(keyOf(last)),
  };
}

/** The place that a cursor names, checked by `shape`, such as `z.tuple([z.iso.datetime(), z.string()])`. */
export function readCursor<Keys>(cursor: string | undefined, shape: { parse(value: unknown): Keys }): Keys | undefined {
  if (cursor === undefined) return undefined;
  try {
    const json = Buffer.from(cursor, "base64url").toString("utf8");
    if (!json.includes("\\u0000")) return shape.parse(JSON.parse(json));
  } catch {
    // Refused below, like any other cursor that Herald did not make.
  }
  throw new ApiError("bad_request", "That cursor is not one that this list gave out.", {
    cursor: "Use `nextCursor` as it came.",
  });
}

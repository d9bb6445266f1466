import { z } from "zod";

/** A pasted value: trimmed, and on one line. */
export const requiredText = z
  .string({ error: (issue) => (issue.input === undefined ? "Required." : "Must be text.") })
  .trim()
  .min(1, "Required.")
  .max(2000, "Must be at most 2,000 characters.")
  .regex(/^\P{Cc}*$/u, "Must be on one line, with no control characters.");

export const httpUrl = requiredText.refine(
  (value) => URL.canParse(value) && /^https?:$/.test(new URL(value).protocol),
  "Must be an address that starts with https:// or http://.",
);

/** `schema`, or nothing: null and blank text count as left out. */
export function optional<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodOptional<z.ZodType<z.output<Schema> | undefined>> {
  const blank = (value: unknown): boolean => value === null || (typeof value === "string" && value.trim() === "");
  return z.preprocess((value) => (blank(value) ? undefined : value), schema.optional()).optional();
}

import { z } from "zod";
import { toCalendarDate, toInstant } from "./text/dates";

export const MAX_PAGE = 500;

/** In a reply: a service gives a `Date`, and the client gets ISO 8601. */
export const instant = z
  .union([z.date(), z.string()])
  .transform((value) => (typeof value === "string" ? value : value.toISOString()))
  .pipe(z.iso.datetime());

/** In a reply: a text column that holds one of `values`. */
export function oneOf<const Values extends readonly string[]>(values: Values): z.ZodType<Values[number], string> {
  return z.string().pipe(z.enum(values)) as z.ZodType<Values[number], string>;
}

/** In a reply: a JSON column that holds `schema`. */
export function stored<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>, unknown> {
  return z.unknown().pipe(schema as z.ZodType<z.output<Schema>, unknown>);
}

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ data: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ data: z.array(item), nextCursor: z.string().nullable() });
}

export const countReply = z.object({ count: z.number() });
export const okReply = z.object({ ok: z.literal(true) });

/** In a request: trimmed text of at most `max` characters. */
export function text(max: number): z.ZodString {
  return z
    .string({ error: (issue) => (issue.input === undefined ? "Required." : "Must be text.") })
    .trim()
    .max(max, `Must be at most ${max.toLocaleString("en")} characters.`);
}

export const idInput = text(100).min(1, "Required.");
export const nameInput = text(100).min(1, "Required.");
export const emailInput = text(254).toLowerCase().pipe(z.email("Must be an email address."));

/** In a request: one of `values`, in any letter case. */
export function choice<const Values extends readonly string[]>(
  values: Values,
): z.ZodType<Values[number], Values[number]> {
  const matching = (value: unknown): unknown =>
    (typeof value === "string" && values.find((known) => known.toLowerCase() === value.trim().toLowerCase())) || value;
  return z.preprocess(matching, z.enum(values, `Must be one of ${values.join(", ")}.`)) as z.ZodType<
    Values[number],
    Values[number]
  >;
}

/** True or false, in JSON or in a query string. */
export const flag = z.union([z.boolean(), z.stringbool()], "Must be true or false.");

/** A date, or a time in ISO 8601. A bare date means its first moment in UTC or, with `end`, its last. */
export function timeInput(edge: "start" | "end" = "start"): z.ZodType<Date, string> {
  return text(40).transform((value, context) => {
    // An unescaped + in a query string arrives as a space.
    const written = value.replace(/(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$/, "$1+$2");
    const lastDay = edge === "end" && !written.includes(":") && toCalendarDate(written);
    const time = toInstant(lastDay ? `${lastDay}T23:59:59.999Z` : written);
    if (time) return time;
    if (/^\d{4}-\d\d-\d\d/.test(written) && !/^(19[89]|2[01]\d)/.test(written) && !Number.isNaN(Date.parse(written)))
      return new Date(written);
    context.addIssue("Must be a date or time such as 2027-03-01 or 2027-03-01T12:00:00Z.");
    return z.NEVER;
  });
}

const LIMIT_ADVICE = `Must be a whole number from 1 to ${MAX_PAGE}.`;

export const pageQuery = z.object({
  limit: z.coerce
    .number<number>(LIMIT_ADVICE)
    .int(LIMIT_ADVICE)
    .min(1, LIMIT_ADVICE)
    .max(MAX_PAGE, LIMIT_ADVICE)
    .default(50)
    .describe("How many items to return on one page."),
  cursor: text(1000).optional().describe("The `nextCursor` of the page before."),
});
export type PageQuery = z.output<typeof pageQuery>;

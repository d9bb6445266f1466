import { z } from "zod";
import { choice, instant, text } from "@/lib/shared/schemas";
import {
  CODE_PAGE_IDS,
  DATE_ORDERS,
  EFFECTS,
  FIELDS,
  MAX_COLUMNS,
  MAX_LISTED_ERRORS,
} from "@/lib/shared/model/imports";

const COLUMN_ADVICE = "Must be a column's number, from 1, or 0 for none.";
const column = z.coerce
  .number<number>(COLUMN_ADVICE)
  .int(COLUMN_ADVICE)
  .min(0, COLUMN_ADVICE)
  .max(MAX_COLUMNS, COLUMN_ADVICE)
  .describe("Counted from 1; 0 for none. Left out, it is found by its heading or content.");

export const importOptions = z
  .object({
    fileName: text(255),
    dateOrder: choice(DATE_ORDERS).describe(
      "For dates such as 01/02/2027, when no other date in the file shows the order.",
    ),
    encoding: choice(CODE_PAGE_IDS).describe("For a file that is not Unicode."),
    nameColumn: column,
    expiryColumn: column,
    tagsColumn: column,
    customerColumn: column,
  })
  .partial();
export type ImportOptions = z.output<typeof importOptions>;

const fileReading = z.object({
  questions: z
    .object({ dateOrder: z.string(), encoding: z.string() })
    .partial()
    .describe("Options that must be given before the file can be imported, each with the reason."),
  encodings: z
    .array(z.object({ id: z.enum(CODE_PAGE_IDS), example: z.string() }))
    .describe("Empty for Unicode. Otherwise, how some of the file's words read in each."),
  headerRow: z.number().nullable(),
  firstRow: z.number().describe("Rows above it are titles or the header."),
  headings: z.array(z.string()).describe("For each column, its heading or else its first value."),
  columns: z.record(z.enum(FIELDS), z.number()).describe("Counted from 1; 0 for none."),
  dates: z
    .object({
      order: z.enum(DATE_ORDERS).nullable(),
      row: z.number(),
      value: z.string(),
      readings: z.array(z.object({ order: z.enum(DATE_ORDERS), date: z.string().nullable() })),
    })
    .nullable()
    .describe("A date that can be read in more than one way, if there is one."),
});
export type FileReading = z.output<typeof fileReading>;

export const importPreview = fileReading.extend({
  counts: z.record(z.enum(EFFECTS), z.number()).describe("The number of rows for each result."),
  rows: z
    .array(
      z.object({
        row: z.number(),
        name: z.string(),
        expiresOn: z.string().nullable().default(null),
        tags: z.array(z.string()),
        customer: z.string().nullable().default(null),
        effect: z.enum(EFFECTS),
      }),
    )
    .describe("The first rows that have no error."),
  errors: z.array(z.object({ row: z.number(), message: z.string() })).describe(`The first ${MAX_LISTED_ERRORS}.`),
});

export const importReply = z.object({
  id: z.string(),
  fileName: z.string().nullable(),
  requestedBy: z.string(),
  total: z.number().describe("Rows that change something."),
  done: z.number(),
  unchanged: z.number(),
  refused: z.number().describe("Rows with an error, which are left out."),
  createdAt: instant,
  finishedAt: instant.nullable(),
});

import { z } from "zod";
import { choice, flag, instant, oneOf, stored, text } from "@/lib/shared/schemas";
import {
  CODE_PAGE_IDS,
  DATE_ORDERS,
  DIFFERENCES,
  EFFECTS,
  FIELDS,
  FILE_STATUSES,
  SUBDOMAIN_CHOICES,
  UNREAD_KINDS,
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

const ROW_ADVICE = "Must be a row's number, from 1 to 1,000, or 0 for none.";

export const subdomainsInput = choice(SUBDOMAIN_CHOICES).describe(
  "For a name such as shop.example.com: take its `registration`, or `keep` it. Left out, it is an error.",
);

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
    renewByColumn: column,
    autoRenewColumn: column,
    statusColumn: column,
    registrarColumn: column,
    headerRow: z.coerce
      .number<number>(ROW_ADVICE)
      .int(ROW_ADVICE)
      .min(0, ROW_ADVICE)
      .max(1000, ROW_ADVICE)
      .describe("Counted from 1; 0 for none. Left out, it is found by its headings."),
    sheet: text(255).describe(
      "A workbook's sheet or an archive's file, by name or number. Left out, it is the one with the most names.",
    ),
    subdomains: subdomainsInput,
    billing: flag.describe(
      "Whether to compare the file with what the providers hold. Left out, it is true under a billing system's headings.",
    ),
  })
  .partial();
export type ImportOptions = z.output<typeof importOptions>;

const fileReading = z.object({
  questions: z
    .object({ dateOrder: z.string(), encoding: z.string(), expiryColumn: z.string() })
    .partial()
    .describe(
      "Options that the file leaves open, each with the reason. All but `expiryColumn` must be given to import it.",
    ),
  encodings: z
    .array(z.object({ id: z.enum(CODE_PAGE_IDS), example: z.string() }))
    .describe("Empty for Unicode. Otherwise, how some of the file's words read in each."),
  sheets: z.array(z.string()).describe("A workbook's sheets, or an archive's CSV files."),
  sheet: z.string().nullable().describe("The one that is read."),
  billing: z.boolean().describe("Whether importing it ends with a comparison."),
  topRows: z.array(z.object({ row: z.number(), text: z.string() })).describe("Rows that could be the header."),
  unread: z
    .array(z.object({ column: z.number(), heading: z.string(), example: z.string(), holds: z.enum(UNREAD_KINDS) }))
    .describe("Columns that have values and are not read."),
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

const byRow = z.array(z.object({ row: z.number(), message: z.string() })).describe(`The first ${MAX_LISTED_ERRORS}.`);

export const importPreview = fileReading.extend({
  counts: z
    .record(z.enum(EFFECTS), z.number())
    .describe("The number of rows for each result. Each name in a list counts."),
  layoutRows: z.number().describe("The other rows that are not blank: titles, headers and ruled lines."),
  subdomains: z.number().describe("Rows that are refused until the option `subdomains` is given."),
  leftOut: byRow.describe(`The first ${MAX_LISTED_ERRORS} rows that are not a live registration.`),
  notes: byRow.describe(`The first ${MAX_LISTED_ERRORS} values and names that are not read.`),
  rows: z
    .array(
      z.object({
        row: z.number(),
        name: z.string(),
        expiresOn: z.string().nullable().default(null),
        tags: z.array(z.string()),
        customer: z.string().nullable().default(null),
        renewBy: z.string().nullable().default(null),
        autoRenew: z.boolean().nullable().default(null),
        status: z.enum(FILE_STATUSES).nullable().default(null),
        registrar: z.string().nullable().default(null),
        effect: z.enum(EFFECTS),
      }),
    )
    .describe("The first rows that have no error."),
  errors: byRow,
});

export const importReply = z.object({
  id: z.string(),
  fileName: z.string().nullable(),
  requestedBy: z.string(),
  total: z.number().describe("Rows that change something."),
  done: z.number(),
  unchanged: z.number(),
  refused: z.number().describe("Rows with an error, which are left out."),
  leftOut: z.number().describe("Rows that are not a live registration."),
  warning: z.string().nullable().describe("Says so if a column of dates was not read, and no expiry was."),
  comparison: stored(z.record(z.enum(DIFFERENCES), z.number()).nullable()).describe(
    "The length of each list. Only the latest billing export has them.",
  ),
  createdAt: instant,
  finishedAt: instant.nullable(),
});

export const differenceQuery = z.object({
  list: choice(DIFFERENCES).describe(
    "`not_held`: billed, and held by no connection. `not_billed`: held, and not in the file. `dates_differ`: by more than two days.",
  ),
});

export const differenceSchema = z.object({
  name: z.string(),
  list: oneOf(DIFFERENCES),
  customer: z.string().nullable(),
  billedExpiry: z.string().nullable(),
  heldExpiry: z.string().nullable(),
  connectionName: z.string().nullable().describe("Where it is held or, for `not_held`, where it was last."),
});
export type Difference = z.input<typeof differenceSchema>;

import { ApiError } from "@/lib/shared/errors";
import { decode, garbledAt } from "@/lib/infra/text/decode";
import { otherFormatOf, type OtherFormat } from "@/lib/infra/text/formats";
import { oneLine } from "@/lib/shared/text/strings";
import { cleanCell } from "./cells";
import { DateOrderDetector, readDate, type Readings } from "./dates";
import { type Layout, detectLayout, detectSheet } from "./layout";
import { readRows, type Sheet } from "./csv";
import { type ReadRow, rowReader } from "./rows";
import type { FileReading, ImportOptions } from "./schemas";
import { CODE_PAGE_IDS, DATE_ORDERS, FIELDS } from "@/lib/shared/model/imports";

const AS_CSV = "Save it as “CSV UTF-8” (File, Save As), and choose that file.";
const OTHER_FORMATS: Record<OtherFormat, string> = {
  zip: `This is an Excel workbook (.xlsx), another spreadsheet or an archive, not CSV. ${AS_CSV}`,
  ole: `This is an Excel workbook (.xls), not CSV. ${AS_CSV}`,
  gzip: "This file is compressed. Unpack it, and choose the CSV file inside.",
  document: "This is a PDF or rich-text document, not CSV.",
  picture: "This is a picture, not CSV.",
};
const MAYBE_AMBIGUOUS = /(?<![\d:-])\d\d?[^\w,;:\r\n]{1,3}\d\d?[^\w,;:\r\n]{1,3}\d\d/;
const MAX_CACHED_DATES = 20_000;

export interface ImportFile extends FileReading {
  rows(): AsyncGenerator<ReadRow[]>;
}

/** A portfolio has far fewer dates than rows. */
function cachedDateReader(): (cell: string) => Readings {
  const known = new Map<string, Readings>();
  return (cell) => {
    const readings = known.get(cell) ?? readDate(cell);
    if (known.size < MAX_CACHED_DATES) known.set(cell, readings);
    return readings;
  };
}

/** The text around the byte at `index`, decoded in every code page, so that a person can pick the right one. */
function encodingExamples(bytes: Buffer, index: number): FileReading["encodings"] {
  const isBreak = (byte: number | undefined): boolean =>
    byte === undefined || '\r\n\t,;"'.includes(String.fromCharCode(byte));
  let [start, end] = [index, index];
  while (index - start < 200 && !isBreak(bytes[start - 1])) start--;
  while (end - index < 200 && !isBreak(bytes[end])) end++;
  const part = bytes.subarray(start, end);
  return CODE_PAGE_IDS.map((id) => ({ id, example: oneLine(decode(part, id).text, 40) }));
}

function readText(
  bytes: Buffer,
  { encoding }: ImportOptions,
): Pick<FileReading, "encodings" | "questions"> & { text: string } {
  const format = otherFormatOf(bytes);
  if (format) throw new ApiError("invalid", OTHER_FORMATS[format]);
  const decoded = decode(bytes, encoding);
  const { text } = decoded;
  if (!text.trim()) throw new ApiError("invalid", "The file is empty.");
  if (/^\s*(<[?!a-z]|\{\s*"|\[\s*\{)/i.test(text)) throw new ApiError("invalid", "This is JSON, XML or HTML, not CSV.");
  if (!decoded.unmarked) return { text, encodings: [], questions: {} };
  const garbled = encoding ? undefined : garbledAt(decoded);
  const western = encoding ? garbledAt(decode(bytes)) : garbled;
  const encodings = encodingExamples(bytes, western?.index ?? bytes.findIndex((byte) => byte > 0x7f));
  const question = garbled && `Line ${garbled.line} is not UTF-8 or Western text. Choose the file's encoding.`;
  return { text, encodings, questions: { encoding: question } };
}

async function scanDates(sheet: Sheet, { columns, firstRow }: Layout): Promise<DateOrderDetector> {
  const detector = new DateOrderDetector();
  const read = cachedDateReader();
  for await (const rows of readRows(sheet)) {
    for (const { row, cells } of rows) {
      const cell = cleanCell(cells[columns.expiry ?? -1] ?? "");
      if (row >= firstRow) detector.add(row, cell, read(cell));
    }
  }
  return detector;
}

/** Works out how a file is written. What cannot be known from the file comes back in `questions`. */
export async function openFile(bytes: Buffer, options: ImportOptions): Promise<ImportFile> {
  const { text, encodings, questions } = readText(bytes, options);
  const sheet = detectSheet(text);
  const layout = await detectLayout(sheet);
  const { columns, header, examples } = layout;
  for (const field of FIELDS) {
    const chosen = options[`${field}Column`];
    if (chosen !== undefined) columns[field] = chosen > 0 ? chosen - 1 : undefined;
  }
  if (columns.name === undefined)
    throw new ApiError(
      "invalid",
      "No column has domain names. Add a column with the heading “Domain”, and a name such as example.com in each row.",
    );

  const mayBeAmbiguous = columns.expiry !== undefined && MAYBE_AMBIGUOUS.test(text);
  const { order, example } = (mayBeAmbiguous ? await scanDates(sheet, layout) : new DateOrderDetector()).result();
  const dateOrder = options.dateOrder ?? order;
  if (!dateOrder && example)
    questions.dateOrder = `The file does not show whether the day or the month comes first, as in “${example.value}” in row ${example.row}. Choose which.`;

  const rules = { ...layout, delimiter: sheet.delimiter, dateOrder: dateOrder ?? "dmy", readDate: cachedDateReader() };
  const numberOf = (index?: number): number => (index ?? -1) + 1;
  return {
    questions,
    encodings,
    headerRow: header?.row ?? null,
    firstRow: layout.firstRow,
    headings: examples.map((value, index) => oneLine(header?.cells[index] || value, 40)),
    columns: {
      name: numberOf(columns.name),
      expiry: numberOf(columns.expiry),
      tags: numberOf(columns.tags),
      customer: numberOf(columns.customer),
    },
    dates: example
      ? {
          order: dateOrder ?? null,
          row: example.row,
          value: example.value,
          readings: DATE_ORDERS.flatMap((one) =>
            example.readings[one] || one !== "ymd" ? { order: one, date: example.readings[one] ?? null } : [],
          ),
        }
      : null,
    async *rows() {
      const read = rowReader(rules);
      for await (const rows of readRows(sheet)) yield read(rows);
    },
  };
}

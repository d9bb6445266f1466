import { ApiError } from "@/lib/shared/errors";
import { DATE_ORDERS, FIELDS, type UnreadKind } from "@/lib/shared/model/imports";
import { oneLine } from "@/lib/shared/text/strings";
import { cleanCell, readName } from "./cells";
import { readRows, type Sheet } from "./csv";
import { DateOrderDetector, meansNoDate, readDate, type Readings } from "./dates";
import { isBillingHeader } from "./headings";
import { asListOfNames, detectLayout, detectSheet, isDate, isName, type Layout } from "./layout";
import { type ReadRow, rowReader } from "./rows";
import type { FileReading, ImportOptions } from "./schemas";
import { readSource, type Source } from "./source";
import { readStatus, readYesNo } from "./values";

const MAYBE_AMBIGUOUS = /(?<![\d:-])\d\d?[^\w,;:\r\n]{1,3}\d\d?[^\w,;:\r\n]{1,3}\d\d/;
const MAX_CACHED_DATES = 20_000;
const TOP_ROWS = 20;

/** A bare number could be an Excel day, but in a column with another heading it is more likely an id or a price. */
const isNumber = (cell: string): boolean => /^(?!20\d\d[01]\d[0-3]\d$)\d+([.,]\d+)?$/.test(cell);
const CONTENTS: [UnreadKind, (cell: string) => boolean][] = [
  ["dates", (cell) => !isNumber(cell) && isDate(cell)],
  ["names", isName],
  ["statuses", (cell) => readStatus(cell) !== undefined],
  ["yes_no", (cell) => !isNumber(cell) && readYesNo(cell) !== undefined],
];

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

/** A first pass, for what no row can be read without: the order of its dates, and whether another row outlives it. */
async function scan(sheet: Sheet, layout: Layout, text: string): Promise<[DateOrderDetector, Set<string>]> {
  const { name, expiry, renewBy, status } = layout.columns;
  const dated = MAYBE_AMBIGUOUS.test(text) ? [expiry, renewBy].filter((index) => index !== undefined) : [];
  const [detector, live] = [new DateOrderDetector(), new Set<string>()];
  if (dated.length === 0 && status === undefined) return [detector, live];
  const read = cachedDateReader();
  for await (const rows of readRows(sheet)) {
    for (const { row, cells } of rows.filter((line) => line.row >= layout.firstRow)) {
      const at = (index: number = -1): string => cleanCell(cells[index] ?? "");
      for (const cell of dated.map(at)) detector.add(row, cell, read(cell));
      if (status === undefined) continue;
      const stated = readStatus(at(status))?.status;
      if (stated !== "dead" && stated !== "doubtful" && stated !== "expired") live.add(readName(at(name)) ?? "");
    }
  }
  return [detector, live];
}

async function findTable({ text, delimiter }: Source, options: ImportOptions): Promise<[Sheet, Layout]> {
  if (!text.trim()) throw new ApiError("invalid", delimiter ? "The sheet is empty." : "The file is empty.");
  const table = detectSheet(text, delimiter);
  const found = await detectLayout(table, options.headerRow);
  // A column's number refers to the file as a table.
  const list = (options.nameColumn ?? 0) > 1 ? undefined : await asListOfNames(table, found);
  const [sheet, layout] = list ?? [table, found];
  const { columns } = layout;
  for (const field of FIELDS) {
    const chosen = options[`${field}Column`];
    if (chosen !== undefined) columns[field] = chosen > 0 ? chosen - 1 : undefined;
  }
  if (columns.renewBy === columns.expiry) columns.renewBy = undefined;
  if (columns.name === undefined)
    throw new ApiError(
      "invalid",
      "No column has domain names. Add a column with the heading “Domain”, and a name such as example.com in each row.",
    );
  return [sheet, layout];
}

function unreadColumns({ header, values, columns }: Layout): FileReading["unread"] {
  return values.flatMap((all, index) => {
    const cells = all.filter((cell) => !meansNoDate(cell));
    if (Object.values(columns).includes(index) || !cells[0]) return [];
    const [holds = "other", fits] = CONTENTS.find(([, test]) => cells.filter(test).length * 2 > cells.length) ?? [];
    const heading = oneLine(header?.cells[index] || `Column ${index + 1}`, 40);
    return { column: index + 1, heading, example: oneLine((fits && cells.find(fits)) ?? cells[0], 40), holds };
  });
}

/** Works out how a file is written. What cannot be known from the file comes back in `questions`. */
export async function openFile(bytes: Buffer, options: ImportOptions): Promise<ImportFile> {
  const source = await readSource(bytes, options);
  const { questions, encodings, sheets } = source;
  const [sheet, layout] = await findTable(source, options);
  const { columns, header, values } = layout;

  const [detector, live] = await scan(sheet, layout, source.text);
  const { order, example } = detector.result();
  const dateOrder = options.dateOrder ?? order;
  if (!dateOrder && example)
    questions.dateOrder = `The file does not show whether the day or the month comes first, as in “${example.value}” in row ${example.row}. Choose which.`;

  const unread = unreadColumns(layout);
  const dates = unread.find(({ holds }) => holds === "dates");
  if (dates && options.expiryColumn === undefined && !values[columns.expiry ?? -1]?.some((cell) => !meansNoDate(cell)))
    questions.expiryColumn = `No expiry is read, though “${dates.heading}” holds dates such as ${dates.example}. Choose the expiry column, or none.`;

  const pointedOut = unread.flatMap(({ column, holds }) => (holds === "names" ? column - 1 : []));
  const rules = {
    ...layout,
    delimiter: sheet.delimiter,
    dateOrder: dateOrder ?? "dmy",
    subdomains: options.subdomains,
    live,
    unread: [...values.keys()].filter((index) => ![...Object.values(columns), ...pointedOut].includes(index)),
    readDate: cachedDateReader(),
  };
  return {
    questions,
    encodings,
    sheets,
    sheet: source.sheet,
    billing: options.billing ?? isBillingHeader(header?.cells ?? []),
    unread,
    topRows: layout.top
      .filter((row, index) => index < TOP_ROWS || row === header)
      .map(({ row, cells }) => ({ row, text: oneLine(cells.filter(Boolean).join(", "), 60) })),
    headerRow: header?.row ?? null,
    firstRow: layout.firstRow,
    headings: values.map(([first = ""], index) => oneLine(header?.cells[index] || first, 40)),
    columns: Object.fromEntries(FIELDS.map((field) => [field, (columns[field] ?? -1) + 1])) as FileReading["columns"],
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

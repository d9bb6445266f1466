import { parse } from "csv-parse/sync";
import { cleanCell, namesIn, readName } from "./cells";
import { readDate } from "./dates";
import { type Columns, columnsNamedBy } from "./headings";
import { readRows, type Sheet, type SheetRow } from "./csv";
import { invalid } from "@/lib/shared/errors";
import { MAX_COLUMNS } from "@/lib/shared/model/imports";

const DELIMITERS = [",", ";", "\t", "|"];
/** A separator that no text has. */
const UNIT_SEPARATOR = "\x1F";
const SAMPLE_ROWS = 60;
const SAMPLE_CHARACTERS = 2 ** 16;
const DECLARED = /^\s*"?sep=(.)"?[,;\t ]*(?=[\r\n])/i;

export interface Layout {
  header?: SheetRow;
  /** Rows before this are titles or the header. */
  firstRow: number;
  columns: Columns;
  /** For each column, its first few values. */
  values: string[][];
  /** The first rows of the file, among which a header can be chosen. */
  top: SheetRow[];
}

export const isName = (cell: string): boolean => readName(cell) !== undefined;
export const isDate = (cell: string): boolean => Object.values(readDate(cell)).some(Boolean);

function scoreDelimiter(text: string, delimiter: string): { delimiter: string; width: number; score: number } {
  const rows = parse(text.slice(0, SAMPLE_CHARACTERS), {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    skip_empty_lines: true,
    skip_records_with_error: true,
    to: SAMPLE_ROWS,
  }).map((cells) => cells.slice(0, MAX_COLUMNS).map(cleanCell));
  const countRecognised = (cells: string[]): number =>
    Number(cells.some(isName)) + Number(cells.some(isDate)) + Object.keys(columnsNamedBy(cells)).length;
  const width = rows.map((cells) => cells.length).sort((a, b) => a - b)[Math.floor(rows.length / 2)] ?? 1;
  return { delimiter, width, score: rows.reduce((sum, cells) => sum + countRecognised(cells), width > 1 ? 0.5 : 0) };
}

/** Drops the spaces after a quoted cell. The parser's own `rtrim` would refuse a whole file for `"Acme" Ltd`. */
function trimAfterQuotes(text: string, delimiter: string): string {
  if (!text.includes('" ')) return text;
  const edge = `[\\r\\n\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}]`;
  const quoted = '"[^"]{0,2000}(?:""[^"]{0,2000}){0,20}"';
  return text.replace(new RegExp(`((?:^|${edge}) *${quoted}) *(?=${edge}|$)`, "g"), "$1");
}

/** The separator is the one that a `sep=` line names, or else the one that finds the most names, dates and headings. */
export function detectSheet(text: string, known?: string): Sheet {
  const [line = "", declared = known] = DECLARED.exec(text) ?? [];
  // Excel does not show that line, so its row numbers start after it.
  const body = line ? text.slice(line.length).replace(/^\r?\n?/, "") : text;
  const scores = (declared && declared !== '"' ? [declared] : DELIMITERS).map((delimiter) =>
    scoreDelimiter(body, delimiter),
  );
  const { delimiter, width } = scores.reduce((best, next) => (next.score > best.score ? next : best));
  return { bytes: Buffer.from(trimAfterQuotes(body, delimiter)), delimiter, width };
}

async function readSample(sheet: Sheet, headerRow: number = 0): Promise<SheetRow[]> {
  const wanted = SAMPLE_ROWS + headerRow;
  const sample: SheetRow[] = [];
  for await (const rows of readRows(sheet)) {
    sample.push(...rows.slice(0, wanted).map(({ row, cells }) => ({ row, cells: cells.map(cleanCell) })));
    if (sample.length >= wanted) break;
  }
  return sample;
}

function findHeader(sample: SheetRow[]): SheetRow | undefined {
  const isData = ({ cells }: SheetRow): boolean => cells.some((cell) => isName(cell) || isDate(cell));
  const named = ({ cells }: SheetRow): number => Object.keys(columnsNamedBy(cells)).length;
  const filled = ({ cells }: SheetRow): number => cells.filter(Boolean).length;
  // A title may itself hold a name or a date, so a row that names the domain column and another counts anywhere.
  const clear = sample.find((row) => named(row) > 1 && columnsNamedBy(row.cells).name !== undefined && !isData(row));
  const start = sample.findIndex(({ cells }) => cells.some(isName));
  const first = sample[start];
  const above = (first ? sample.slice(0, start) : sample).filter((row) => !isData(row));
  // Above a real header, names stand only in a title or in lines such as "Registrar:, example.com".
  const column = columnsNamedBy(clear?.cells ?? []).name ?? 0;
  const isEntry = ({ cells }: SheetRow): boolean => isName(cells[column] ?? "") && !cells[0]?.endsWith(":");
  if (clear && sample.slice(0, sample.indexOf(clear)).filter(isEntry).length < 2) return clear;
  const wideEnough = (row: SheetRow): boolean => filled(row) >= Math.min(2, first ? filled(first) : 1);
  return above.findLast((row) => wideEnough(row) && (named(row) > 0 || filled(row) > 1));
}

/** Finds the header, the first row of data and the columns: by their headings where possible, otherwise by content. */
export async function detectLayout(sheet: Sheet, headerRow?: number): Promise<Layout> {
  const sample = await readSample(sheet, headerRow);
  const header = headerRow === undefined ? findHeader(sample) : sample.find(({ row }) => row === headerRow);
  if (headerRow && !header) throw invalid({ headerRow: `Row ${headerRow} is empty, or past the end of the file.` });
  const isTitle = ({ cells }: SheetRow): boolean =>
    sheet.width > 1 && cells.filter(Boolean).length === 1 && !cells.some(isName);
  const firstRow = header ? header.row + 1 : (sample.find((row) => !isTitle(row))?.row ?? 1);
  const data = sample.filter(({ row }) => row >= firstRow);
  const width = Math.max(0, header?.cells.length ?? 0, ...data.map(({ cells }) => cells.length));
  const values = Array.from({ length: width }, (_, index) => data.flatMap(({ cells }) => cells[index] || []));
  const names = values.map((cells) => cells.filter(isName).length);
  const dates = values.flatMap((cells, index) => (cells.filter(isDate).length * 2 > cells.length ? [index] : []));

  const columns = header ? columnsNamedBy(header.cells) : {};
  const understood = columns.name !== undefined;
  const most = Math.max(0, ...names);
  if (most > 0 && !names[columns.name ?? -1]) columns.name = names.indexOf(most);
  // If the headings were recognised and none means expiry, a date column is some other date, such as the registration.
  if (!understood && dates.length === 1) columns.expiry ??= dates[0];
  // A file with no header may use the documented order: name, expiry, tags, customer.
  const inOrder = columns.name === 0 && (columns.expiry === 1 || values[1]?.length === 0) && dates.length <= 1;
  if (!header && inOrder && values.slice(4).every((cells) => cells.length === 0)) {
    columns.expiry ??= 1;
    if (width > 2 && columns.expiry === 1) columns.tags = 2;
    if (width > 3 && columns.expiry === 1) columns.customer = 3;
  }
  return { header, firstRow, columns, values, top: sample };
}

/**
 * Reads names that are only strung together, several to a line, as one column: each line is one cell. Undefined for a
 * file that has a header or any other kind of column.
 */
export async function asListOfNames(sheet: Sheet, found: Layout): Promise<[Sheet, Layout] | undefined> {
  const holdsNames = (cell: string): boolean => namesIn(cell).some(isName);
  const cells = found.values.flat();
  const isStrung = Boolean(found.values[1]?.some(holdsNames)) || cells.some((cell) => namesIn(cell).length > 1);
  if (found.header || !isStrung || cells.some(isDate) || cells.filter(holdsNames).length * 2 <= cells.length)
    return undefined;
  const lines = { bytes: sheet.bytes, delimiter: UNIT_SEPARATOR, width: 1 };
  const top = await readSample(lines);
  const firstRow = top.find((row) => row.cells.some(holdsNames))?.row ?? 1;
  return [lines, { firstRow, columns: { name: 0 }, values: [cells], top }];
}

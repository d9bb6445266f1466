import { setImmediate as pause } from "node:timers/promises";
import { CsvError, parse } from "csv-parse";
import { ApiError } from "@/lib/shared/errors";
import { MAX_COLUMNS, MAX_IMPORT_ROWS } from "@/lib/shared/model/imports";

export interface Sheet {
  /** UTF-8. */
  bytes: Buffer;
  delimiter: string;
  /** How many cells most rows have. */
  width: number;
}

export interface SheetRow {
  row: number;
  cells: string[];
}

/** Parsed between two turns of the event loop, so that webhooks are answered meanwhile. */
const SLICE_BYTES = 2 ** 14;
const LONGEST_ROW = 200_000;
/** The parser's limit leaves out separators, so by itself it would gather millions of empty cells in one row. */
const LONGEST_ROW_BYTES = 2 ** 20;

function rowError(row: number, cause: string): ApiError {
  return new ApiError("invalid", `Row ${row.toLocaleString("en")} ${cause}. Fix it, and choose the file again.`);
}

function explainCsvError(error: unknown, row: number): unknown {
  if (!(error instanceof CsvError)) return error;
  const cause =
    error.code === "CSV_MAX_RECORD_SIZE"
      ? "is far too long, or opens a quotation mark that is never closed"
      : error.code === "CSV_QUOTE_NOT_CLOSED"
        ? "opens a quotation mark that is never closed"
        : "has text after a closing quotation mark";
  return rowError(row, cause);
}

/** A sheet's rows, some at a time, without the blank ones. */
export async function* readRows({ bytes, delimiter, width }: Sheet): AsyncGenerator<SheetRow[]> {
  let rows: SheetRow[] = [];
  const parser = parse({
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    skip_empty_lines: true,
    max_record_size: LONGEST_ROW,
    on_record(cells: string[], { records, empty_lines }) {
      if (records > 1 && cells.some((cell) => cell.trim()))
        rows.push({ row: records + empty_lines - 1, cells: cells.slice(0, MAX_COLUMNS) });
      return null;
    },
  }).on("error", () => undefined);
  const currentRow = (): number => parser.info.records + parser.info.empty_lines;
  const feed = (send: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) =>
      send((error) => (error ? reject(explainCsvError(error, currentRow())) : resolve())),
    );

  // The parser builds an error object for each row that is not as wide as the first, which is slow if the first is a
  // title. So it gets a dummy row of the usual width first.
  await feed((done) => parser.write(`x${delimiter.repeat(width - 1)}\n`, done));
  let open = { row: 0, start: 0 };
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    await feed((done) => parser.write(bytes.subarray(start, start + SLICE_BYTES), done));
    if (currentRow() !== open.row) open = { row: currentRow(), start };
    if (start - open.start > LONGEST_ROW_BYTES) throw rowError(open.row, "is far too long");
    if (parser.info.records > MAX_IMPORT_ROWS + 1)
      throw new ApiError("too_large", `One import takes up to ${MAX_IMPORT_ROWS.toLocaleString("en")} rows.`);
    yield rows;
    rows = [];
    await pause();
  }
  await feed((done) => parser.end(done));
  yield rows;
}

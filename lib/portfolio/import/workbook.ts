import { once } from "node:events";
import { packageRoot } from "@/lib/infra/runtime/paths";
import { inTimeSlices } from "@/lib/infra/runtime/time-slice";
import { ApiError } from "@/lib/shared/errors";
import { MAX_COLUMNS, MAX_UNPACKED_BYTES, MAX_UNPACKED_MB } from "@/lib/shared/model/imports";
import { messageOf, oneLine } from "@/lib/shared/text/strings";
import type { PackedFile } from "./archive";

/** The library fills every gap up to the farthest cell, so one stray value could otherwise take gigabytes. */
const MAX_CELLS = 10_000_000;
const THREAD_HEAP_MB = 384;
const PIECE = 2 ** 18;
const WORKSHEET = /<(?:\w+:)?sheetData\b/;
const ROW_OR_CELL = /<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)>/g;

export function isWorkbook(files: readonly PackedFile[]): boolean {
  return files.some(({ path }) => path === "xl/workbook.xml");
}

function columnNumber(letters: string): number {
  return [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
}

function columnLetters(number: number): string {
  return number > 0 ? columnLetters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26)) : "";
}

/** `xml` in pieces that split no tag. */
function* piecesOf(xml: string): Generator<string> {
  for (let start = 0; start < xml.length;) {
    const end = xml.indexOf("<", start + PIECE);
    yield xml.slice(start, end < 0 ? undefined : end);
    start = end < 0 ? xml.length : end;
  }
}

/** The format lets a cell leave out its address, which the library needs. `area` is how many cells the sheet spans. */
async function withAddresses(xml: string): Promise<{ bytes: Buffer; area: number }> {
  let [row, column, height, width] = [0, 0, 0, 1];
  function addressed(tag: string, name: string, kind: string, attributes: string): string {
    const [given, letters = "", digits] = /\sr\s*=\s*["']([A-Z]{0,3})(\d{1,7})["']/.exec(attributes) ?? [];
    if (!given && /\sr\s*=/.test(attributes)) throw new Error("A cell's address is not valid.");
    if (kind === "row") [row, column] = [given ? Number(digits) : row + 1, 0];
    else [row, column] = given ? [Number(digits), columnNumber(letters)] : [row, column + 1];
    height = Math.max(height, row);
    // A cell that is only formatted closes itself, and takes no room.
    if (!attributes.endsWith("/")) width = Math.max(width, column);
    return given ? tag : `<${name} r="${columnLetters(column)}${row}"${attributes}>`;
  }
  const pieces: Buffer[] = [];
  for await (const piece of inTimeSlices(piecesOf(xml)))
    pieces.push(Buffer.from(piece.replace(ROW_OR_CELL, addressed)));
  return { bytes: Buffer.concat(pieces), area: height * width };
}

async function checkedParts(files: readonly PackedFile[]): Promise<[string, Uint8Array][]> {
  const parts: [string, Uint8Array][] = [];
  let cells = 0;
  for (const file of files.filter(({ path }) => /\.xml(\.rels)?$/.test(path))) {
    const text = (await file.read()).toString("utf8");
    const { bytes, area } = WORKSHEET.test(text) ? await withAddresses(text) : { bytes: Buffer.from(text), area: 0 };
    cells += area;
    if (cells > MAX_CELLS)
      throw new ApiError(
        "too_large",
        `This workbook spans more than ${MAX_CELLS.toLocaleString("en")} cells, empty ones included. Save the sheet as CSV.`,
      );
    parts.push([file.path, bytes]);
  }
  return parts;
}

interface CsvSheet {
  name: string;
  csv: string;
}

/** The library reads a workbook whole and in one go. In a thread, that neither stalls the server nor uses up its heap. */
async function parseInThread(parts: [string, Uint8Array][]): Promise<CsvSheet[]> {
  // Not imported, as Next's bundler would then try to bundle the thread's script.
  const threads = process.getBuiltinModule("node:worker_threads");
  const thread = Reflect.construct(threads.Worker, [
    `${packageRoot()}/bin/read-workbook.js`,
    {
      workerData: { parts, maxColumns: MAX_COLUMNS, maxCharacters: MAX_UNPACKED_BYTES },
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: THREAD_HEAP_MB },
    },
  ]);
  const [sheets] = (await once(thread, "message")) as [CsvSheet[] | null];
  if (!sheets)
    throw new ApiError(
      "too_large",
      `This workbook's cells hold more than ${MAX_UNPACKED_MB} MB of text. Split it, and import the parts one by one.`,
    );
  return sheets;
}

/** Each sheet as CSV with the same row numbers, so that one reader serves both formats. */
export async function readSheets(files: readonly PackedFile[]): Promise<CsvSheet[]> {
  try {
    return await parseInThread(await checkedParts(files));
  } catch (error) {
    if (error instanceof ApiError) throw error;
    if (error instanceof Error && "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY")
      throw new ApiError("too_large", "This workbook needs too much memory to read. Save the sheet as CSV.");
    const cause = oneLine(messageOf(error), 120);
    throw new ApiError("invalid", `This workbook cannot be read (${cause}). Save it again, or as CSV.`);
  }
}

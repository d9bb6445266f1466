import { stringify } from "csv-stringify/sync";
import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { ApiError } from "@/lib/shared/errors";
import { MAX_COLUMNS } from "@/lib/shared/model/imports";
import { messageOf, oneLine } from "@/lib/shared/text/strings";
import type { PackedFile } from "./archive";

/** The library fills every gap up to the farthest cell, so one stray value could otherwise take gigabytes. */
const MAX_CELLS = 10_000_000;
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

/** The format lets a cell leave out its address, which the library needs. `area` is how many cells the sheet spans. */
function withAddresses(xml: string): { xml: string; area: number } {
  let [row, column, height, width] = [0, 0, 0, 1];
  const addressed = xml.replace(ROW_OR_CELL, (tag, name: string, kind: string, attributes: string) => {
    const [given, letters = "", digits] = /\sr\s*=\s*["']([A-Z]{0,3})(\d{1,7})["']/.exec(attributes) ?? [];
    if (!given && /\sr\s*=/.test(attributes)) throw new Error("A cell's address is not valid.");
    if (kind === "row") [row, column] = [given ? Number(digits) : row + 1, 0];
    else [row, column] = given ? [Number(digits), columnNumber(letters)] : [row, column + 1];
    height = Math.max(height, row);
    // A cell that is only formatted closes itself, and takes no room.
    if (!attributes.endsWith("/")) width = Math.max(width, column);
    return given ? tag : `<${name} r="${columnLetters(column)}${row}"${attributes}>`;
  });
  return { xml: addressed, area: height * width };
}

/** Packed again without compression, so that the library reads only what has passed the limits. */
async function checkedCopy(files: readonly PackedFile[]): Promise<Blob> {
  const parts: [string, Uint8Array][] = [];
  let cells = 0;
  for (const file of files.filter(({ path }) => /\.xml(\.rels)?$/.test(path))) {
    const text = (await file.read()).toString("utf8");
    const { xml, area } = WORKSHEET.test(text) ? withAddresses(text) : { xml: text, area: 0 };
    cells += area;
    if (cells > MAX_CELLS)
      throw new ApiError(
        "too_large",
        `This workbook spans more than ${MAX_CELLS.toLocaleString("en")} cells, empty ones included. Save the sheet as CSV.`,
      );
    parts.push([file.path, Buffer.from(xml)]);
  }
  return new Blob([zipSync(Object.fromEntries(parts), { level: 0 })]);
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "########" : cell.toISOString().slice(0, 10);
  return cell === null ? "" : String(cell);
}

/** Each sheet as CSV with the same row numbers, so that one reader serves both formats. */
export async function readSheets(files: readonly PackedFile[]): Promise<{ name: string; csv(): string }[]> {
  try {
    // Numbers stay as written: a long customer number must not be rounded.
    const sheets = await readWorkbook(await checkedCopy(files), { parseNumber: (digits) => digits });
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      csv: () => stringify(data.map((cells) => cells.slice(0, MAX_COLUMNS).map(cellText))),
    }));
  } catch (error) {
    if (error instanceof ApiError) throw error;
    const cause = oneLine(messageOf(error), 120);
    throw new ApiError("invalid", `This workbook cannot be read (${cause}). Save it again, or as CSV.`);
  }
}

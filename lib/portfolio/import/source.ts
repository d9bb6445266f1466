import { decode, garbledAt } from "@/lib/infra/text/decode";
import { otherFormatOf, type OtherFormat } from "@/lib/infra/text/formats";
import { ApiError, invalid } from "@/lib/shared/errors";
import { CODE_PAGE_IDS } from "@/lib/shared/model/imports";
import { oneLine } from "@/lib/shared/text/strings";
import { openArchive } from "./archive";
import { readName, splitNames } from "./cells";
import type { FileReading, ImportOptions } from "./schemas";
import { isWorkbook, readSheets } from "./workbook";

const OTHER_FORMATS: Record<OtherFormat, string> = {
  zip: "This archive holds another archive. Unpack it, and choose the file inside.",
  ole: "This is an old Excel workbook (.xls), or one with a password. Save it as .xlsx with no password, or as CSV.",
  gzip: "This file is compressed with gzip. Unpack it, and choose the CSV file inside.",
  document: "This is a PDF or rich-text document, not CSV.",
  picture: "This is a picture, not CSV.",
};
const SAMPLE_CHARACTERS = 2 ** 16;

interface Text extends Pick<FileReading, "encodings" | "questions"> {
  text: string;
  /** Set where it does not have to be guessed. */
  delimiter?: string;
}
export type Source = Text & Pick<FileReading, "sheets" | "sheet">;

/** A workbook's sheet, or a file in an archive. */
interface Part {
  name: string;
  read(): Text | Promise<Text>;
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

function readText(bytes: Buffer, { encoding }: ImportOptions): Text {
  const format = otherFormatOf(bytes);
  if (format) throw new ApiError("invalid", OTHER_FORMATS[format]);
  const decoded = decode(bytes, encoding);
  const { text } = decoded;
  if (/^\s*(<[?!a-z]|\{\s*"|\[\s*\{)/i.test(text)) throw new ApiError("invalid", "This is JSON, XML or HTML, not CSV.");
  if (!decoded.unmarked) return { text, encodings: [], questions: {} };
  const garbled = encoding ? undefined : garbledAt(decoded);
  const western = encoding ? garbledAt(decode(bytes)) : garbled;
  const encodings = encodingExamples(bytes, western?.index ?? bytes.findIndex((byte) => byte > 0x7f));
  const question = garbled && `Line ${garbled.line} is not UTF-8 or Western text. Choose the file's encoding.`;
  return { text, encodings, questions: { encoding: question } };
}

async function listParts(bytes: Buffer, options: ImportOptions): Promise<Part[]> {
  const files = await openArchive(bytes);
  if (isWorkbook(files))
    return (await readSheets(files)).map(({ name, csv }) => ({
      name,
      read: () => ({ text: csv, delimiter: ",", encodings: [], questions: {} }),
    }));
  return files
    .filter(({ path }) => /\.(csv|tsv|txt)$/i.test(path))
    .map((file) => ({ name: file.path, read: async () => readText(await file.read(), options) }));
}

/** The part with the most names near its top, which is seldom a cover sheet or a README. */
async function likeliestPart(parts: readonly Part[]): Promise<number> {
  if (parts.length === 1) return 1;
  const counts: number[] = [];
  for (const part of parts) {
    const { text } = await part.read();
    counts.push(new Set(splitNames(text.slice(0, SAMPLE_CHARACTERS)).flatMap((word) => readName(word) ?? [])).size);
  }
  return counts.indexOf(Math.max(...counts)) + 1;
}

/** The text to import: the file itself, a workbook's sheet, or a file in an archive. */
export async function readSource(bytes: Buffer, options: ImportOptions): Promise<Source> {
  if (otherFormatOf(bytes) !== "zip") return { ...readText(bytes, options), sheets: [], sheet: null };
  const parts = await listParts(bytes, options);
  if (parts.length === 0)
    throw new ApiError(
      "invalid",
      "This is neither an Excel workbook (.xlsx) nor an archive with a CSV file in it. Save it as .xlsx or CSV.",
    );
  const sheets = parts.map(({ name }) => oneLine(name, 100));
  const chosen = options.sheet;
  const named = sheets.findIndex((name) => name.toLowerCase() === chosen?.toLowerCase()) + 1;
  const number = chosen ? named || Number(chosen) : await likeliestPart(parts);
  const part = parts[number - 1];
  if (!part) throw invalid({ sheet: `Must be one of ${oneLine(sheets.join(", "), 300)}, or its number from 1.` });
  return { ...(await part.read()), sheets, sheet: sheets[number - 1] ?? null };
}

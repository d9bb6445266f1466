import { ApiError } from "@/lib/shared/errors";
import { findJson, isJson } from "@/lib/ingest/pipeline/find-json";
import { looksLikeMail, readMail } from "@/lib/ingest/pipeline/read-mail";
import { UnreadableError } from "@/lib/providers/errors";
import type { Provider } from "@/lib/providers/types";
import { decode, garbledAt } from "@/lib/infra/text/decode";
import { otherFormatOf, type OtherFormat } from "@/lib/infra/text/formats";
import { MAX_UPLOAD_EVENTS } from "@/lib/shared/model/uploads";

/** A part of a file that becomes one message. */
export interface Piece {
  text: string;
  /** Where in the file it was, such as "line 7". */
  place?: string;
}

const OTHER_FORMATS: Record<OtherFormat, string> = {
  zip: "This is an archive or an Office file. Unpack it, and upload the files inside.",
  ole: "This is an Outlook .msg or Office file. Save the email as .eml, or paste its text.",
  gzip: "This file is compressed. Unpack it, and upload the file inside.",
  document: "This is a PDF or rich-text document. Paste its text instead.",
  picture: "This is a picture. Paste the event's text instead.",
};

/** A comment or a code fence. */
const REMARK = /^\s*(#|\/\/|```)/;

function refuseTooMany(count: number): void {
  if (count > MAX_UPLOAD_EVENTS)
    throw new ApiError(
      "too_large",
      `One upload takes up to ${MAX_UPLOAD_EVENTS.toLocaleString("en")} events. Split the file.`,
    );
}

/** One piece for each event. What the provider cannot read stays whole, to be kept and flagged like any message. */
function eventsIn(piece: Piece, provider: Provider): Piece[] {
  let payloads: unknown[];
  try {
    payloads = provider.read(Buffer.from(piece.text));
  } catch (error) {
    if (error instanceof UnreadableError) return [piece];
    throw error;
  }
  refuseTooMany(payloads.length);
  if (payloads.length === 1 && piece.text.startsWith("{")) return [piece];
  try {
    return payloads.map((payload, index) => ({
      text: JSON.stringify(Array.isArray(payload) ? [payload] : payload),
      place: payloads.length > 1 ? [piece.place, `item ${index + 1}`].filter(Boolean).join(", ") : piece.place,
    }));
  } catch {
    // Nested too deeply to be written again.
    return [piece];
  }
}

function jsonLines(text: string): Piece[] | undefined {
  const lines = text.split(/\r\n?|\n/).map((line) => (REMARK.test(line) ? "" : line.trim()));
  const whole = lines.filter((line) => /^(\{.*\}|\[.*\]),?$/s.test(line)).length;
  if (whole * 2 < lines.filter(Boolean).length) return undefined;
  refuseTooMany(whole);
  return lines.flatMap((line, index) =>
    /[^[\],]/.test(line) ? [{ text: line.replace(/,$/, ""), place: `line ${index + 1}` }] : [],
  );
}

function declaresCharset(text: string): boolean {
  return looksLikeMail(text) && /^content-type:/im.test(text);
}

async function piecesOf(bytes: Buffer, source: string): Promise<Piece[]> {
  const text = source.trim();
  if (text.startsWith("<") || (/^[[{]/.test(text) && isJson(text))) return [{ text }];
  if (!looksLikeMail(text)) return jsonLines(source) ?? findJson(text).map((json) => ({ text: json }));
  // A mail declares its own character sets, unless an editor has saved it again with a byte-order mark.
  const untouched = bytes.toString("latin1", 0, 4) === text.slice(0, 4) && declaresCharset(text);
  const { pieces } = await readMail(untouched ? bytes : Buffer.from(text));
  return (pieces.length > 0 ? pieces : findJson(text)).map((json) => ({ text: json }));
}

/** The events in a file, by its content and not its name: JSON, JSON Lines, XML, a mail, or text with JSON in it. */
export async function splitUpload(bytes: Buffer, provider: Provider): Promise<Piece[]> {
  const format = otherFormatOf(bytes);
  if (format) throw new ApiError("invalid", OTHER_FORMATS[format]);
  const decoded = decode(bytes);
  const source = decoded.text;
  const garbled = declaresCharset(source.trim()) ? undefined : garbledAt(decoded);
  if (garbled)
    throw new ApiError("invalid", `Line ${garbled.line} is not UTF-8 or Western text. Save the file as UTF-8.`);
  if (!source.trim()) throw new ApiError("invalid", "The file is empty.");
  const pieces = await piecesOf(bytes, source);
  if (pieces.length === 0)
    throw new ApiError(
      "invalid",
      "There is no event in this. Herald reads JSON, JSON Lines, poll replies in XML, and emails that hold JSON.",
    );
  refuseTooMany(pieces.length);
  const events = pieces.flatMap((piece) => eventsIn(piece, provider));
  refuseTooMany(events.length);
  return events;
}

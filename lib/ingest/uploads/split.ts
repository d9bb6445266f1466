import { ApiError } from "@/lib/shared/errors";
import { findJson, isOneObject, validJson } from "@/lib/ingest/pipeline/find-json";
import { looksLikeMail, readMailJson } from "@/lib/ingest/pipeline/read-mail";
import { UnreadableError } from "@/lib/providers/errors";
import type { Provider } from "@/lib/providers/types";
import { decode, garbledAt } from "@/lib/infra/text/decode";
import { otherFormatOf, type OtherFormat } from "@/lib/infra/text/formats";
import { MAX_UPLOAD_EVENTS } from "@/lib/shared/model/uploads";
import { inTimeSlices } from "@/lib/infra/runtime/time-slice";
import { splitJsonList } from "@/lib/infra/text/json";
import { isFailureNotice } from "@/lib/ingest/pipeline/failure-notice";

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

const MAX_NOTICE_LENGTH = 200_000;
/** A comment or a code fence. */
const REMARK = /^(#|\/\/|```)/;

function refuseTooMany(count: number): void {
  if (count > MAX_UPLOAD_EVENTS)
    throw new ApiError(
      "too_large",
      `One upload takes up to ${MAX_UPLOAD_EVENTS.toLocaleString("en")} events. Split the file.`,
    );
}

/** One piece for each event. What the provider cannot read stays whole, to be kept and flagged like any message. */
async function eventsIn(piece: Piece, provider: Provider): Promise<Piece[]> {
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
    const events: Piece[] = [];
    for await (const [index, payload] of inTimeSlices(payloads.entries()))
      events.push({
        text: JSON.stringify(Array.isArray(payload) ? [payload] : payload),
        place: payloads.length > 1 ? [piece.place, `item ${index + 1}`].filter(Boolean).join(", ") : piece.place,
      });
    return events;
  } catch {
    // Nested too deeply to be written again.
    return [piece];
  }
}

/** The lines that have something on them, found without making a list of all lines. */
function* filledLines(text: string): Generator<{ line: string; number: number }> {
  let number = 1;
  let at = 0;
  for (const { 0: line, index } of text.matchAll(/\S[^\r\n]*/g)) {
    for (; at < index; at++) if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) number++;
    at += line.length;
    if (!REMARK.test(line)) yield { line: line.trimEnd(), number };
  }
}

/** One piece for each line, if at least half of the lines look like a whole JSON value. */
async function jsonLines(text: string): Promise<Piece[] | undefined> {
  const pieces: Piece[] = [];
  let whole = 0;
  let all = 0;
  for await (const { line, number } of inTimeSlices(filledLines(text))) {
    if (/^(\{.*\}|\[.*\]),?$/s.test(line)) refuseTooMany(++whole);
    if (++all > 2 * MAX_UPLOAD_EVENTS) return undefined;
    if (/[^[\],]/.test(line)) pieces.push({ text: line.replace(/,$/, ""), place: `line ${number}` });
  }
  return whole * 2 >= all ? pieces : undefined;
}

/** One piece for each item, if the text is a valid JSON list. The list as a whole is never parsed. */
async function jsonList(text: string): Promise<Piece[] | undefined> {
  const items = splitJsonList(text, MAX_UPLOAD_EVENTS);
  if (!items) return undefined;
  refuseTooMany(items.length);
  if ((await validJson(items)).length < items.length) return undefined;
  // A list within the list is one item, and would otherwise be read as several.
  return items.map((item, index) => ({
    text: item.startsWith("[") ? `[${item}]` : item,
    place: items.length > 1 ? `item ${index + 1}` : undefined,
  }));
}

function declaresCharset(text: string): boolean {
  return looksLikeMail(text) && /^content-type:/im.test(text);
}

function toPiece(text: string): Piece {
  return { text };
}

async function piecesOf(bytes: Buffer, source: string): Promise<Piece[]> {
  const text = source.trim();
  if (text.startsWith("<") || (text.startsWith("{") && isOneObject(text))) return [{ text }];
  if (!looksLikeMail(text))
    return (await jsonList(text)) ?? (await jsonLines(source)) ?? (await findJson(text)).map(toPiece);
  // A mail declares its own character sets, unless an editor has saved it again with a byte-order mark.
  const untouched = bytes.toString("latin1", 0, 4) === text.slice(0, 4) && declaresCharset(text);
  const pieces = await readMailJson(untouched ? bytes : Buffer.from(text));
  return (pieces.length > 0 ? pieces : await findJson(text)).map(toPiece);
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
  const start = Buffer.from(source.slice(0, MAX_NOTICE_LENGTH).trim());
  // Any events that a failure notice quotes are read as well.
  const notices = (await isFailureNotice(provider, start)) ? [toPiece(start.toString())] : [];
  const pieces = await piecesOf(bytes, source);
  if (pieces.length + notices.length === 0)
    throw new ApiError(
      "invalid",
      "There is no event in this file. Herald reads JSON, JSON Lines, poll replies in XML, and emails that contain JSON.",
    );
  refuseTooMany(pieces.length);
  const events: Piece[] = notices;
  for await (const piece of inTimeSlices(pieces))
    for (const event of await eventsIn(piece, provider)) refuseTooMany(events.push(event));
  return events;
}

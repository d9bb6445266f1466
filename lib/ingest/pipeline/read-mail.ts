import { convert } from "html-to-text";
import { simpleParser, type Attachment, type ParsedMail } from "mailparser";
import { decodeText } from "@/lib/infra/text/decode";
import { findJson, isJson, validJson } from "./find-json";
import { toInstant } from "@/lib/shared/text/dates";

export interface MailSender {
  /** In lower case. Left out where the mail names no sender, or several. */
  from?: string;
  /** A receiving server found that it is not from the sender that it names. */
  forged: boolean;
}

export interface MailHeaders extends MailSender {
  subject: string;
  date?: Date;
}

/** A mail whose headers are longer is not trusted, as a verdict on its sender could be hidden at their end. */
const MAX_HEADER_BYTES = 60_000;
/** Turning HTML into text is slow, so JSON is looked for only this far into it. */
const MAX_HTML_LENGTH = 256 * 1024;
const MAX_FORWARDS = 4;

function parse(raw: Buffer): Promise<ParsedMail> {
  // The parser knows no line that ends in a carriage return alone.
  const lined = raw.includes("\n") ? raw : Buffer.from(raw.map((byte) => (byte === 13 ? 10 : byte)));
  return simpleParser(lined, { skipHtmlToText: true, skipTextToHtml: true, skipTextLinks: true, skipImageLinks: true });
}

function textOfHtml(html: string): string {
  return convert(html.slice(0, MAX_HTML_LENGTH), {
    wordwrap: false,
    limits: { maxDepth: 200 },
    selectors: [
      { selector: "a", options: { ignoreHref: true } },
      { selector: "img", format: "skip" },
    ],
  });
}

async function piecesOfAttachment(
  { contentType, filename = "", content }: Attachment,
  depth: number,
): Promise<string[]> {
  if (contentType === "message/rfc822" || /\.eml$/i.test(filename))
    return depth < MAX_FORWARDS ? piecesOf(await parse(content), depth + 1) : [];
  if (!/json|^text\/plain/.test(contentType) && !/\.json$/i.test(filename)) return [];
  const text = decodeText(content).trim();
  return /^[[{]/.test(text) && isJson(text) ? [text] : findJson(text);
}

async function piecesOf(mail: ParsedMail, depth: number): Promise<string[]> {
  const found: string[][] = [];
  for (const attachment of mail.attachments) found.push(await piecesOfAttachment(attachment, depth));
  const inText = await findJson(mail.text ?? "");
  if (mail.html && (await validJson(inText)).length === 0) found.push(await findJson(textOfHtml(mail.html)));
  return [...found, inText].flat();
}

/**
 * Each distinct piece of JSON in a mail, in its body or attached, however often it was forwarded. A broken piece is
 * given only where there is no whole one. Never throws.
 */
export async function readMailJson(raw: Buffer): Promise<string[]> {
  try {
    const pieces = [...new Set(await piecesOf(await parse(raw), 0))];
    const whole = await validJson(pieces);
    return whole.length > 0 ? whole : pieces.slice(0, 1);
  } catch {
    return [];
  }
}

/** Who sent a mail, when and about what. Its body is not read. Never throws. */
export async function readMailHeaders(raw: Buffer): Promise<MailHeaders> {
  const end = raw.toString("latin1", 0, MAX_HEADER_BYTES).search(/\n\r?\n|\r\r|$/);
  const mail = end < MAX_HEADER_BYTES ? await parse(raw.subarray(0, end + 1)).catch(() => undefined) : undefined;
  if (!mail) return { forged: false, subject: "" };
  const { from, subject = "", headerLines } = mail;
  const lines = (name: string): string[] => headerLines.filter(({ key }) => key === name).map(({ line }) => line);
  const single = from?.value.length === 1 && lines("from").length === 1;
  return {
    from: single ? from.value[0]?.address?.toLowerCase() || undefined : undefined,
    // Every such header counts, as some servers write one for each test. A forger gains nothing by adding a failure.
    forged: lines("authentication-results").some((line) => /\bdmarc\s*(\/\s*\d+\s*)?=\s*fail/i.test(line)),
    subject,
    // The parser's own date is the present time where the header cannot be read.
    date: toInstant(lines("date")[0]?.slice("date:".length).trim()),
  };
}

/** Whether text starts as a mail message does. */
export function looksLikeMail(text: string): boolean {
  const head = text.slice(0, 20_000).split(/\r?\n\r?\n/, 1)[0] ?? "";
  return /^[\w-]+:/.test(head) && /^(subject|from|received|content-type):/im.test(head);
}

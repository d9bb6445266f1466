import { convert } from "html-to-text";
import { simpleParser, type Attachment, type ParsedMail } from "mailparser";
import { decodeText } from "@/lib/infra/text/decode";
import { findJson, isJson } from "./find-json";

export interface MailSender {
  /** In lower case. Left out where the mail names no sender, or several. */
  from?: string;
  /** The receiving server found that it is not from the sender that it names. */
  forged: boolean;
}

export interface ReadMail extends MailSender {
  /** Each distinct piece of JSON in it. Broken pieces are given only where there is no whole one. */
  pieces: string[];
}

const MAX_FORWARDS = 4;

function parse(raw: Buffer): Promise<ParsedMail> {
  // The parser knows no line that ends in a carriage return alone.
  const lined = raw.includes("\n") ? raw : Buffer.from(raw.toString("latin1").replaceAll("\r", "\r\n"), "latin1");
  return simpleParser(lined, { skipHtmlToText: true, skipTextToHtml: true, skipTextLinks: true, skipImageLinks: true });
}

function textOfHtml(html: string): string {
  return convert(html, {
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
  const attached = await Promise.all(mail.attachments.map((attachment) => piecesOfAttachment(attachment, depth)));
  const inText = findJson(mail.text ?? "");
  const inBody = inText.some(isJson) || !mail.html ? inText : [...findJson(textOfHtml(mail.html)), ...inText];
  return [...attached.flat(), ...inBody];
}

function senderOf({ from, headerLines }: ParsedMail): MailSender {
  const lines = (name: string): string[] => headerLines.filter(({ key }) => key === name).map(({ line }) => line);
  const single = from?.value.length === 1 && lines("from").length === 1;
  return {
    from: single ? from.value[0]?.address?.toLowerCase() || undefined : undefined,
    // Only the topmost is the receiving server's own.
    forged: /\bdmarc\s*=\s*fail/i.test(lines("authentication-results")[0] ?? ""),
  };
}

/** The JSON in a mail, in its body or attached, however often it was forwarded. Never throws. */
export async function readMail(raw: Buffer): Promise<ReadMail> {
  try {
    const mail = await parse(raw);
    const pieces = [...new Set(await piecesOf(mail, 0))];
    const whole = pieces.filter(isJson);
    return { ...senderOf(mail), pieces: whole.length > 0 ? whole : pieces.slice(0, 1) };
  } catch {
    return { forged: false, pieces: [] };
  }
}

/** Whether text starts as a mail message does. */
export function looksLikeMail(text: string): boolean {
  const head = text.slice(0, 20_000).split(/\r?\n\r?\n/, 1)[0] ?? "";
  return /^[\w-]+:/.test(head) && /^(subject|from|received|content-type):/im.test(head);
}

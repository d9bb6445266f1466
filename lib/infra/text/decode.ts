import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

const WESTERN = "windows-1252";
/** UTF-8 in which some bytes belong to no sequence, as after text from an older program was pasted in. */
const MIXED = "mixed";
const SEQUENCE_OR_STRAY = /([\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3})|[\x80-\xFF]/g;
const SAMPLED = 2000;
/** Other alphabets read as Windows-1252 give long runs of accented letters, or signs in the middle of words. */
const NOT_WESTERN =
  /[\xC0-\xFF]{4}|[\xA1-\xFF]{6}|[a-zà-öø-ÿ][¡£¥¦¨¯±³µ¶¸¹¼½¾¿×÷ƒ†‡ˆ‰\uFFFD]+[a-zà-öø-ÿ]|(?:ƒ[^]){2}|(?:[‚„][\xA0-\xFF]){2}/;

function markedEncoding(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (bytes.length >= 4 && bytes.readUInt32BE(0) === 0xfeff) return "utf-32be";
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (first && second === 0 && bytes[3] === 0) return "utf-16le";
  if (first === 0 && second && bytes[2] === 0) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  return declared && !/^utf/i.test(declared) && iconv.encodingExists(declared) ? declared : undefined;
}

/** Text in a code page seldom forms a UTF-8 sequence by chance. */
function isMostlyUtf8(bytes: Buffer): boolean {
  let seen = 0;
  let strays = 0;
  for (const [, sequence] of bytes.toString("latin1").matchAll(SEQUENCE_OR_STRAY)) {
    if (!sequence) strays++;
    if (++seen === SAMPLED) break;
  }
  return strays * 2 <= seen;
}

/** The length of the UTF-8 sequence at `at`, or 0 if the byte there starts none. */
function sequenceLength(bytes: Buffer, at: number): number {
  const first = bytes[at] ?? 0;
  if (first < 0x80) return 1;
  if (first < 0xc2 || first > 0xf4) return 0;
  const length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  for (let next = 1; next < length; next++) if ((bytes[at + next] ?? 0) >> 6 !== 0b10) return 0;
  return length;
}

/** UTF-8, with each byte that belongs to no sequence read as Windows-1252. */
function decodeMixed(bytes: Buffer): string {
  const western = iconv.decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), WESTERN);
  const asUtf8 = Array.from(western, (letter) => [...Buffer.from(letter)]);
  const repaired = Buffer.allocUnsafe(3 * bytes.length);
  let end = 0;
  for (let at = 0; at < bytes.length;) {
    let length = sequenceLength(bytes, at);
    if (length === 0) for (const byte of asUtf8[bytes[at++] ?? 0] ?? []) repaired[end++] = byte;
    for (; length > 0; length--) repaired[end++] = bytes[at++] ?? 0;
  }
  return repaired.toString("utf8", 0, end);
}

function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === "utf-8") return bytes.toString("utf8").replace(/^\uFEFF/, "");
  return encoding === MIXED ? decodeMixed(bytes) : iconv.decode(bytes, encoding);
}

export interface Decoded {
  text: string;
  /** Nothing in the bytes tells their encoding, so `codePage` was used. */
  unmarked: boolean;
}

/** Bytes as text, without a byte-order mark: Unicode, what an XML declaration names, or else `codePage`. */
export function decode(bytes: Buffer, codePage?: string): Decoded {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? codePage ?? (isMostlyUtf8(bytes) ? MIXED : WESTERN);
  return { text: decodeAs(bytes, encoding), unmarked: !marked };
}

export function decodeText(bytes: Buffer): string {
  return decode(bytes).text;
}

/**
 * Where text that was taken for Windows-1252 plainly is something else. Code pages that differ from it only in their
 * accents, as Czech mostly does, cannot be told apart.
 */
export function garbledAt({ text, unmarked }: Decoded): { line: number; index: number } | undefined {
  const index = unmarked ? text.search(NOT_WESTERN) : -1;
  if (index < 0) return undefined;
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line++;
  return { line, index };
}

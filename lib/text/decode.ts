import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (bytes.length >= 4 && bytes.readUInt32BE(0) === 0xfeff) return "utf-32be";
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (first && second === 0 && bytes[3] === 0) return "utf-16le";
  if (first === 0 && second && bytes[2] === 0) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  return declared && !/^utf/i.test(declared) && iconv.encodingExists(declared) ? declared : "windows-1252";
}

/** Bytes as text, without a byte-order mark: UTF-8, UTF-16, what an XML declaration names, or else Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  return encoding === "utf-8" ? bytes.toString("utf8").replace(/^\uFEFF/, "") : iconv.decode(bytes, encoding);
}

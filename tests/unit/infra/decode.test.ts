import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decode, decodeText, garbledAt } from "@/lib/infra/text/decode";

const TEXT = '{"name":"bücher.example","price":"9 €"}';

test.each([
  ["utf-8", false],
  ["utf-8", true],
  ["utf-16le", false],
  ["utf-16le", true],
  ["utf-16be", false],
  ["utf-16be", true],
  ["utf-32le", true],
  ["utf-32be", true],
  ["windows-1252", false],
])("%s reads the same (byte-order mark: %s)", (encoding, addBOM) => {
  expect(decodeText(iconv.encode(TEXT, encoding, { addBOM }))).toBe(TEXT);
});

test.each([
  ["iso-8859-2", "iso-8859-2", "łódź"],
  ["UTF-8", "windows-1252", "café"],
  ["ISO-8859-1", "utf-8", "café"],
  ["no-such-encoding", "windows-1252", "café"],
])("XML that declares %s and is saved as %s", (declared, saved, word) => {
  const xml = `<?xml version="1.0" encoding="${declared}"?><a>${word}</a>`;
  expect(decodeText(iconv.encode(xml, saved))).toBe(xml);
});

test("one damaged byte after a UTF-8 byte-order mark spoils nothing else", () => {
  expect(decodeText(Buffer.concat([Buffer.from("\uFEFFü"), Buffer.of(0xff), Buffer.from("é")]))).toBe("ü\uFFFDé");
});

test("a stray Windows-1252 byte in UTF-8 spoils nothing", () => {
  expect(decodeText(Buffer.concat([Buffer.from("bücher 日本 caf"), Buffer.of(0xe9)]))).toBe("bücher 日本 café");
});

test.each([
  ["windows-1252", "Größe, São João, l’été, þýðing, „Öl“, 5 m³", undefined],
  ["windows-1251", "ok\nРомашка", 2],
  ["utf-8", "Ромашка ÀÉÎÕÜ", undefined],
])("text in %s is noticed only where it was misread", (encoding, text, line) => {
  expect(garbledAt(decode(iconv.encode(text, encoding)))?.line).toBe(line);
});

import { expect, test } from "vitest";
import { oneLine, plural, storable } from "@/lib/shared/text/strings";

test("storable replaces only what PostgreSQL refuses", () => {
  expect(storable("a\0b\ud83d 😀\n")).toBe("a\uFFFDb\uFFFD 😀\n");
});

test.each([
  [" a\r\nBcc:\tb\0\u2028c ", 20, "a Bcc: b c"],
  ["abcde", 5, "abcde"],
  ["abcdef", 5, "abcd…"],
  ["abc😀def", 5, "abc…"],
])("oneLine(%j, %i) is %j", (text, max, line) => expect(oneLine(text, max)).toBe(line));

test("plural counts in words", () => {
  expect([plural(0, "event"), plural(1, "event"), plural(2500, "delivery", "deliveries")]).toEqual([
    "0 events",
    "1 event",
    "2,500 deliveries",
  ]);
});

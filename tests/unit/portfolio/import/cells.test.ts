import fc from "fast-check";
import { expect, test } from "vitest";
import { defuse, joinList, splitList, undefuse } from "@/lib/infra/export/cells";
import { readName } from "@/lib/portfolio/import/cells";
import { readDate } from "@/lib/portfolio/import/dates";

test.each([
  "2027-03-01",
  "2027/3/1",
  "2027.03.01",
  "2027. 3. 1.",
  "20270301",
  "2027–03–01",
  "２０２７－０３－０１",
  "2027-03-01T23:30:00-10:00",
  "2027-03-01T00:00:00.000Z",
  "2027-03-01 00:00:00 UTC",
  "2027-03-01 0:00",
  "1 March 2027",
  "1st of March, 2027",
  "Mar 1, 2027",
  "March 1st, 2027 at 5:00 PM",
  "01-MAR-2027",
  "1-Mar-27",
  "01Mar2027",
  "2027-Mar-01",
  "Monday, March 1, 2027",
  "Mon, 01 Mar 2027 10:00:00 +0000",
  "Mon Mar 1 10:00:00 UTC 2027",
  "1. März 2027",
  "1. Mrz 27",
  "1er mars 2027",
  "1 de marzo de 2027",
  "1 maart 2027",
  "1 марта 2027 г.",
  "2027年3月1日",
  "2027년 3월 1일",
  "46447",
  "46447.75",
  "46447,5",
  "1803859200",
  "1803859200000",
])("%s is 1 March 2027 in any order", (cell) => {
  expect(readDate(cell)).toEqual({ dmy: "2027-03-01", mdy: "2027-03-01", ymd: "2027-03-01" });
});

test.each([
  "2027-02-30",
  "31/31/2027",
  "Mar-27",
  "March 2027",
  "2027",
  "12",
  "########",
  "soon",
  "1 jui 2027",
  "before 1 March 2027",
])("%s is no date", (cell) => expect(Object.values(readDate(cell)).filter(Boolean)).toEqual([]));

test.each([
  ["BÜCHER.example.", "xn--bcher-kva.example"],
  ["https://www.Bücher.example:8443/a?b=c#d", "xn--bcher-kva.example"],
  ["http://shop.example.co.uk/", "example.co.uk"],
  ["example.com/about", "example.com"],
  ["www.example.com", "example.com"],
  ["www.co.uk", "www.co.uk"],
  ["example.uk.com", "example.uk.com"],
  ["info@example.com", undefined],
  ["example.m?nchen", undefined],
  ["127.0.0.1", undefined],
  ["example", undefined],
])("the domain in %s is %s", (cell, name) => expect(readName(cell)).toBe(name));

const tricky = fc.string({ unit: fc.constantFrom(..."=+-@＝'\",;|\t\r\n a1") });

test("no part of a defused cell starts a formula, at whichever separator it is split", () => {
  fc.assert(
    fc.property(tricky, (text) => {
      for (const part of defuse(text).split(/[,;\t\r\n]/)) expect(part).not.toMatch(/^[" ]*[=+\-@＝]/);
      expect(undefuse(defuse(text))).toBe(text);
    }),
    { seed: 5, numRuns: 1000 },
  );
});

test("a list comes out of its cell as it went in", () => {
  const items = fc.array(tricky.map((item) => item.replace(/\s+/g, " ").trim()).filter(Boolean));
  fc.assert(
    fc.property(items, (list) => void expect(splitList(joinList(list))).toEqual(list)),
    { seed: 5, numRuns: 500 },
  );
});

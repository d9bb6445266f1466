import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { isApiError } from "@/lib/shared/errors";
import { readImport } from "../../../support/read-import";

const BODY = 'bücher.example,2027-03-15,"VIP, eu",Müller GmbH\nb.example,2027-01-02,,"Acme, Inc."\n';
const CLEAN = `name,expiry,tags,customer\n${BODY}`;
const ROWS = [
  ["xn--bcher-kva.example", "2027-03-15", ["vip", "eu"], "Müller GmbH"],
  ["b.example", "2027-01-02", [], "Acme, Inc."],
];

it.each(
  Object.entries({
    "no header": BODY,
    "a title and no header": `Our domains\n\n${BODY}`,
    "titles that hold a name and a date": `reseller.example\nExported,2026-10-01\n,,,\n${CLEAN}`,
    "a title that is a heading": `Domains\n${CLEAN}`,
    "a repeated header": `name,expiry,tags,customer\n${BODY.replace("\n", "\nname,expiry,tags,customer\n")}`,
    "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
    "control characters": `${CLEAN.replace("GmbH", "GmbH\0")}\x1A`,
    "spaces around quotes": CLEAN.replace(',"Acme, Inc."', ', "Acme, Inc." ').replace('eu",', 'eu" , '),
    "German Excel":
      "Domain;Ablaufdatum;Tags;Kunde\r\nbücher.example;15.03.2027;vip,eu;Müller GmbH\r\nb.example;02.01.2027;;Acme, Inc.\r\n;;;\r\n",
    "a registrar's columns":
      "Name|Created|Client Name|Domain Name|Labels|Renewal date|Expiration Date (UTC)\nx|2020-01-01|Müller GmbH|bücher.example|vip;eu|3/1/2027|3/15/2027\ny|2020-01-01|Acme, Inc.|b.example||1/1/2027|1/2/2027",
  }),
)("reads a file with %s", async (_, text) => {
  expect(await readImport(text)).toMatchObject({ rows: ROWS, errors: [], asks: [] });
});

it("reads the same rows however they are saved", async () => {
  const spellings = [
    (day: Date) => day.toISOString(),
    (day: Date) => day.toUTCString(),
    (day: Date) => String(day.getTime() / 86_400_000 + 25_569),
    (day: Date) => day.toLocaleDateString("de", { dateStyle: "long", timeZone: "UTC" }),
  ];
  const row = fc.record({
    day: fc.integer({ min: 19_000, max: 24_000 }).map((days) => new Date(days * 86_400_000)),
    tags: fc.subarray(["vip", "été", "two words"]),
    customer: fc.constantFrom("", "Müller; Söhne", 'The "Best", Ltd', "A | B"),
    prefix: fc.constantFrom("", "https://www.", "WWW."),
  });
  const style = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be", "windows-1252"),
    order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
    spell: fc.constantFrom(...spellings),
    addBOM: fc.boolean(),
    declared: fc.boolean(),
    titled: fc.boolean(),
    quoted: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 6 }), style, async (rows, saved) => {
      const { delimiter, newline, quoted } = saved;
      const table = [
        ["DOMAIN", " Expires on", "Tags", "client"],
        ...rows.map((one, n) => [
          `${one.prefix}café${n}.example`,
          saved.spell(one.day),
          one.tags.join(";"),
          one.customer,
        ]),
      ].map((cells) => saved.order.map((index) => cells[index]));
      const top = `${saved.declared ? `sep=${delimiter}${newline}` : ""}${saved.titled ? `Portfolio, autumn${newline}${newline}` : ""}`;
      const text = top + stringify(table, { delimiter, record_delimiter: newline, quoted });
      const read = await readImport(iconv.encode(text, saved.encoding, { addBOM: saved.addBOM }));
      expect(read).toMatchObject({
        asks: [],
        errors: [],
        rows: rows.map(({ day, tags, customer }, n) => [
          new URL(`http://café${n}.example`).host,
          day.toISOString().slice(0, 10),
          tags,
          customer || undefined,
        ]),
      });
    }),
    { seed: 5, numRuns: 150 },
  );
});

it("reads any text, or refuses it with a reason", async () => {
  const pieces = ["a.example", "name", "1/2/27", "sep=", '"', ",", ";", "\n", "\r", " ", "\0", "é", "\xFF"];
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { size: "medium" }), (parts) =>
      readImport(Buffer.from(parts.join(""), "latin1")).then(() => true, isApiError),
    ),
    { seed: 5, numRuns: 300 },
  );
});

describe("day and month", () => {
  const fileOf = (...dates: string[]) => dates.map((date, n) => `d${n}.example,${date}`).join("\n");

  it("are asked about where no date tells", async () => {
    const text = fileOf("2027-12-25", "03/03/2027", "01/02/2027");
    expect(await readImport(text)).toMatchObject({ asks: ["dateOrder"], dates: { row: 3, order: null } });
    expect((await readImport(text, { dateOrder: "dmy" })).rows[2]![1]).toBe("2027-02-01");
    expect((await readImport(text, { dateOrder: "mdy" })).rows[2]![1]).toBe("2027-01-02");
  });

  it("follow one telling date, however far down", async () => {
    const read = await readImport(fileOf(...Array(2000).fill("01/02/2027"), "12/25/2027"));
    expect([read.asks, read.rows[0]![1]]).toEqual([[], "2027-01-02"]);
  });

  it("are asked about where dates disagree, and the losers are errors", async () => {
    const text = fileOf("25/12/2027", "12/25/2027");
    expect((await readImport(text)).asks).toEqual(["dateOrder"]);
    expect((await readImport(text, { dateOrder: "dmy" })).errors).toEqual([
      "2: “12/25/2027” is not a date with the day first.",
    ]);
  });

  it("may follow a year of two digits", async () => {
    const year = new Date().getUTCFullYear();
    const text = fileOf(`${year % 100}-03-01`);
    expect((await readImport(text, { dateOrder: "ymd" })).rows[0]![1]).toBe(`${year}-03-01`);
  });
});

it.each([
  ["windows-1251", "ООО Ромашка"],
  ["windows-1250", "Spółka Łódź"],
  ["windows-1253", "Εταιρεία"],
  ["shift_jis", "株式会社サンプル"],
  ["gb18030", "示例有限公司"],
  ["euc-kr", "주식회사"],
] as const)("asks about a file in %s, and shows how it would read", async (encoding, customer) => {
  const bytes = iconv.encode(`name,customer\na.example,${customer}\n`, encoding);
  const unsure = await readImport(bytes);
  expect(unsure.asks).toEqual(["encoding"]);
  expect(unsure.encodings).toContainEqual({ id: encoding, example: customer });
  expect(await readImport(bytes, { encoding })).toMatchObject({
    asks: [],
    rows: [["a.example", undefined, [], customer]],
  });
});

it("keeps quotation marks and spaces that are part of a cell's text", async () => {
  const { rows } = await readImport('name,customer\na.example,"Acme" Ltd\nb.example,"The ""A"" , B" \n');
  expect(rows.map((row) => row[3])).toEqual(['"Acme" Ltd', 'The "A" , B']);
});

it("names each bad row as a spreadsheet numbers it, and keeps the others", async () => {
  const { rows, errors } = await readImport(
    [
      "sep=,",
      "name,expiry,tags,customer",
      'a.example,2027-03-01,,"Two\nlines"',
      "",
      "not a name,2027-03-01",
      "b.example,2027-02-30",
      ",2027-03-01",
      "c.example,,,Acme, Inc.",
      `d.example,,${"x".repeat(51)}`,
      "A.EXAMPLE,2028-03-01",
      "a.example,,late",
      "e.example,0000-00-00",
      'f.example,,,"Open\ng.example,,,Shut"',
    ].join("\n"),
  );
  expect(rows).toEqual([
    ["a.example", "2027-03-01", [], "Two lines"],
    ["a.example", undefined, ["late"], undefined],
    ["e.example", undefined, [], undefined],
  ]);
  expect(errors).toEqual(
    [
      /^4: “not a name” is not a domain name/,
      /^5: “2027-02-30” is not a date/,
      /^6: The domain name is missing/,
      /^7: c.example has more cells than the header/,
      /^8: Tags .* at most 50 characters/,
      /^9: a.example is already listed \(first in row 2\) with the expiry “2027-03-01”/,
      /^12: A quotation mark is not closed/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

it("takes no date for the expiry that is headed as something else, unless told to", async () => {
  const text = "Domain,Created\na.example,2020-01-01";
  expect((await readImport(text)).rows[0]![1]).toBeUndefined();
  expect((await readImport(text, { expiryColumn: 2 })).rows[0]![1]).toBe("2020-01-01");
});

it("finds names and dates under headings that it does not know", async () => {
  expect(await readImport("Vanhenee;Verkkotunnus\n2027-03-01;a.example")).toMatchObject({
    errors: [],
    rows: [["a.example", "2027-03-01", [], undefined]],
  });
});

it.each([
  ["PK\x03\x04\x14\0", /workbook or zip archive is damaged/],
  [" \n", /empty/],
  ['[{"name":"a.example"}]', /JSON/],
  ["apples,3\npears,4", /No column has domain names/],
  ['name,customer\na.example,x\nb.example,"Open\nc.example,y', /Row 3 opens a quotation mark/],
  [`name\na.example\n${"x".repeat(300_000)}`, /Row 3 is far too long/],
])("refuses unusable file %#", (text, reason) => expect(readImport(text)).rejects.toThrow(reason));

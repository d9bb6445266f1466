import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { MAX_UNPACKED_BYTES } from "@/lib/shared/model/imports";
import { readImport } from "../../../support/read-import";
import { workbookOf, zipOf } from "../../../support/workbook";

const SHEET = [
  ["Our domains"],
  [],
  ["Domain", null, "Expires", "Customer", "Auto-renew"],
  ["bücher.example", null, new Date("2031-02-01T18:30Z"), 'Müller & "Söhne",\nBerlin', false],
  ["b.example", null, "1 Mar 2031", 1007, true],
  ["no name"],
];

/** The archive with another size declared for its first file. */
function declaring(size: number, zip: Buffer): Buffer {
  zip.writeUInt32LE(size, zip.indexOf("PK\x01\x02", 0, "latin1") + 24);
  return zip;
}

it.each([{}, { bare: true }, { from1904: true }])("reads a workbook with its date cells: %j", async (style) => {
  expect(await readImport(workbookOf({ Domains: SHEET }, style))).toMatchObject({
    asks: [],
    headerRow: 3,
    rows: [
      ["xn--bcher-kva.example", "2031-02-01", [], 'Müller & "Söhne", Berlin'],
      ["b.example", "2031-03-01", [], "1007"],
    ],
    good: [{ autoRenew: false }, { autoRenew: true }],
    errors: ["6: “no name” is not a domain name."],
  });
});

it("starts on the sheet with the most names, and lets another be chosen", async () => {
  const book = workbookOf({ Cover: [["Made by reseller.example"]], Ours: SHEET, Old: [["old.example"]], Blank: [] });
  expect(await readImport(book)).toMatchObject({ sheet: "Ours", sheets: ["Cover", "Ours", "Old", "Blank"] });
  for (const sheet of ["old", "3"])
    expect((await readImport(book, { sheet })).good).toMatchObject([{ name: "old.example" }]);
  await expect(readImport(book, { sheet: "New" })).rejects.toThrow("Must be one of Cover, Ours, Old, Blank");
  await expect(readImport(book, { sheet: "Blank" })).rejects.toThrow("The sheet is empty.");
});

it("reads a zipped CSV in any encoding, beside other files", async () => {
  const csv = iconv.encode("Domain;Kunde\na.example;Müller\n", "windows-1252");
  const zip = zipOf({ "README.txt": "Your export", "__MACOSX/._a.csv": "x", "out/a.CSV": csv });
  expect(await readImport(zip)).toMatchObject({
    sheets: ["README.txt", "out/a.CSV"],
    rows: [["a.example", undefined, [], "Müller"]],
  });
});

it.each([
  [
    "declares more than the limit",
    declaring(MAX_UNPACKED_BYTES + 1, zipOf({ "a.csv": "a.example" })),
    /more than 50 MB/,
  ],
  ["holds more than it declares", declaring(10, zipOf({ "a.csv": "a.example\n".repeat(9999) })), /damaged/],
  ["is cut short", workbookOf({ SHEET }).subarray(0, 900), /damaged or incomplete/],
  ["holds no table", zipOf({ "content.xml": "<a/>" }), /neither an Excel workbook/],
  ["has a far-off cell", workbookOf({ A: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' }), /spans more than/],
  [
    "shows one long text in thousands of cells",
    workbookOf({ A: [["x".repeat(30_000)]], B: '<row><c t="s"><v>0</v></c></row>'.repeat(2000) }),
    /hold more than 50 MB of text/,
  ],
  [
    "has a row of nothing but separators",
    zipOf({ "a.csv": `name\na.example\nb.example\n${",".repeat(1_200_000)}` }),
    /Row 4 is far too long/,
  ],
  ["has a row past any sheet's end", workbookOf({ A: '<row r="99999999999"/>' }), /cannot be read/],
  ["has broken XML", workbookOf({ A: "<row><c><v>1</row>" }), /cannot be read/],
])("refuses an archive that %s", (_, zip, cause) => expect(readImport(zip)).rejects.toThrow(cause));

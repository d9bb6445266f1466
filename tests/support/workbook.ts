import { strToU8, zipSync } from "fflate";

type Cell = string | number | boolean | Date | null;

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export function zipOf(files: Record<string, string | Uint8Array>): Buffer {
  const entries = Object.entries(files).map(([path, body]) => [path, typeof body === "string" ? strToU8(body) : body]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

/** An .xlsx file as Excel writes it or, with `bare`, without the addresses that the format lets a writer omit. */
export function workbookOf(sheets: Record<string, Cell[][] | string>, { bare = false, from1904 = false } = {}): Buffer {
  const strings: string[] = [];
  const at = (address: string | number) => (bare ? "" : ` r="${address}"`);
  function cellXml(cell: Cell, address: string): string {
    if (cell === null) return `<c${at(address)}/>`;
    if (cell instanceof Date)
      return `<c${at(address)} s="1"><v>${cell.getTime() / 86_400_000 + (from1904 ? 24_107 : 25_569)}</v></c>`;
    if (typeof cell === "string") return `<c${at(address)} t="s"><v>${strings.push(cell) - 1}</v></c>`;
    return `<c${at(address)}${typeof cell === "boolean" ? ' t="b"' : ""}><v>${Number(cell)}</v></c>`;
  }
  const rowXml = (cells: Cell[], n: number) =>
    `<row${at(n + 1)}>${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (n + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = Object.values(sheets).map((rows, n) => [
    `xl/worksheets/sheet${n}.xml`,
    `<worksheet xmlns="${MAIN}"><sheetData>${typeof rows === "string" ? rows : rows.map(rowXml).join("")}</sheetData></worksheet>`,
  ]);
  const escaped = strings.map((text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;"));
  return zipOf({
    ...Object.fromEntries(parts),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><workbookPr date1904="${Number(from1904)}"/><sheets>${names.map((name, n) => `<sheet name="${name}" sheetId="${n + 1}" r:id="s${n}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, n) => `<Relationship Id="s${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst xmlns="${MAIN}">${escaped.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  });
}

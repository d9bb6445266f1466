// A spreadsheet that expects another separator splits cells at it, so a formula can also start after one.
const FORMULA_START = /(^|[,;\t\r\n])(?=['" ]{0,50}[=+\-@＝＋－＠])/g;
const DEFUSED = /(^|[,;\t\r\n])'(?=['" ]{0,50}[=+\-@＝＋－＠])/g;
const LIST_ITEM = /\s*"((?:[^"]|"")*)"\s*(?=[,;|\r\n]|$)|[^,;|\r\n]+/g;

/** Puts an apostrophe wherever a spreadsheet could see the start of a formula. */
export function defuse(text: string): string {
  return text.replace(FORMULA_START, "$1'");
}

/** Undoes `defuse`. */
export function undefuse(text: string): string {
  return text.replace(DEFUSED, "$1");
}

/** Several values in one cell. One that holds a separator is quoted, so that `splitList` gives it back whole. */
export function joinList(items: readonly string[]): string {
  return items.map((item) => (/[,;|"]/.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(", ");
}

export function splitList(cell: string): string[] {
  return [...cell.matchAll(LIST_ITEM)]
    .map(([whole, quoted]) => (quoted?.replaceAll('""', '"') ?? whole).trim())
    .filter(Boolean);
}

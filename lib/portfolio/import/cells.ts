import { stripVTControlCharacters } from "node:util";
import { registrationOf, toDomainName } from "@/lib/infra/text/domain-names";
import { undefuse } from "@/lib/infra/export/cells";

const ADDRESS = /^(?:[a-z]+:\/\/|\/\/|(?=[^/]+\/))([^/?#:\s]+)(?::\d+)?(?:[/?#]\S*)?$/i;
const INVISIBLE = /[\u200B\u200E\u200F\u202A-\u202E\u2060\uFEFF\u00AD]|(?![\t\r\n])\p{Cc}/gu;

/** A cell as a person reads it, without invisible marks or Excel's `="…"` for text. */
export function cleanCell(cell: string): string {
  if (!/[^\w./:-]/.test(cell)) return cell;
  const visible = stripVTControlCharacters(cell).replace(INVISIBLE, "").trim();
  return undefuse(visible.replace(/^="([^]*)"$/, "$1").trim()).normalize("NFC");
}

/** The domain in a cell that holds a name or the address of a site. */
export function readName(cell: string): string | undefined {
  const host = ADDRESS.exec(cell)?.[1];
  const name = toDomainName(host ?? cell.replace(/^'/, ""));
  // A number such as 1.5e3 has a dot too, but no top-level domain starts with a digit.
  if (!name || !/\.[a-z][^.]+$/.test(name)) return undefined;
  if (!host && !name.startsWith("www.")) return name;
  const registered = registrationOf(name) ?? name;
  return host || `www.${registered}` === name ? registered : name;
}

/** Text cut at everything that people put between names. */
export function splitNames(text: string): string[] {
  return text.split(/[\s,;|"]+/).filter(Boolean);
}

/** A cell's entries: several where it is a list of names, and otherwise the cell itself. */
export function namesIn(cell: string): string[] {
  if (!/[\s,;|"]/.test(cell) || readName(cell)) return [cell];
  const words = splitNames(cell);
  const names = words.filter((word) => readName(word)).length;
  return names * 2 > words.length ? words : [cell];
}

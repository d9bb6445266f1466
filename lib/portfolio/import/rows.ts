import { customerInput, tagsInput } from "@/lib/core/domains/filter";
import { splitList } from "@/lib/infra/export/cells";
import { oneLine } from "@/lib/shared/text/strings";
import { cleanCell, readName } from "./cells";
import { type Readings, meansNoDate } from "./dates";
import type { Layout } from "./layout";
import type { SheetRow } from "./csv";
import { DATE_ORDER_LABELS, type DateOrder, type ImportRow, type RowError } from "@/lib/shared/model/imports";

export interface RowRules extends Layout {
  delimiter: string;
  dateOrder: DateOrder;
  readDate(cell: string): Readings;
}

const quoted = (cell: string): string => `“${oneLine(cell, 60)}”`;

function expiryError(cell: string, { readDate, dateOrder }: RowRules): string {
  if (Object.values(readDate(cell)).some(Boolean))
    return `${quoted(cell)} is not a date with the ${DATE_ORDER_LABELS[dateOrder].toLowerCase()}.`;
  return `${quoted(cell)} is not a date. Use a real date, written like 2027-03-01.`;
}

/** After an unclosed quotation mark, the rows below become part of the cell, up to the next quotation mark. */
function containsOtherRows(cell: string, delimiter: string): boolean {
  return cell
    .split(/[\r\n]+/)
    .slice(1)
    .some((line) => line.includes(delimiter) && line.split(delimiter).some((part) => readName(part)));
}

function readRow({ row, cells }: SheetRow, rules: RowRules): ImportRow | RowError {
  const { columns, header, delimiter } = rules;
  const [written = "", expiry = "", listed = "", label = ""] = [
    columns.name,
    columns.expiry,
    columns.tags,
    columns.customer,
  ].map((index) => cleanCell(cells[index ?? -1] ?? ""));
  const refuse = (message: string): RowError => ({ row, message });

  if ([written, listed, label].some((cell) => /[\r\n]/.test(cell) && containsOtherRows(cell, delimiter)))
    return refuse("A quotation mark is not closed here, so the rows below were read as part of this one.");
  const name = readName(written);
  if (!name) return refuse(written ? `${quoted(written)} is not a domain name.` : "The domain name is missing.");
  if (header && cells.slice(header.cells.length).some((cell) => cell.trim()))
    return refuse(
      `${name} has more cells than the header. Put quotation marks around text that contains the separator.`,
    );
  const expiresOn = rules.readDate(expiry)[rules.dateOrder];
  if (!expiresOn && !meansNoDate(expiry)) return refuse(expiryError(expiry, rules));
  const tags = tagsInput.safeParse([...new Set(splitList(listed))]);
  if (!tags.success) return refuse(`Tags ${quoted(listed)}: ${tags.error.issues[0]?.message}`);
  const customer = customerInput.safeParse(label.replace(/\s*[\r\n]\s*|\u00A0/g, " "));
  if (!customer.success) return refuse(`Customer ${quoted(label)}: ${customer.error.issues[0]?.message}`);
  return { row, name, expiresOn, tags: [...new Set(tags.data)], customer: customer.data || undefined };
}

/** Files that were joined, or printed by the page, repeat their header. */
function repeatsHeader({ cells }: SheetRow, { header }: Layout): boolean {
  return header?.cells.every((heading, index) => heading === cleanCell(cells[index] ?? "")) ?? false;
}

/** A ruled line, a code fence, or the end-of-file mark of DOS. */
function isDecoration({ cells }: SheetRow): boolean {
  return /^(?:[-=_`]{3,}(?:csv)?)?$/.test(cells.map(cleanCell).join(""));
}

export type ReadRow = (ImportRow & { repeated: boolean }) | RowError;

/** Reads a file's rows in order. A repeated name may add to what its earlier rows said, but not contradict them. */
export function rowReader(rules: RowRules): (rows: SheetRow[]) => ReadRow[] {
  // Lists in place of an object for each name: a file can hold more than a million.
  const places = new Map<string, number>();
  const firstRows: number[] = [];
  const stated: Record<"expiresOn" | "customer", (string | undefined)[]> = { expiresOn: [], customer: [] };

  function reconcile(read: ImportRow): ReadRow {
    const known = places.get(read.name);
    const place = known ?? firstRows.push(read.row) - 1;
    places.set(read.name, place);
    for (const [field, word] of [
      ["expiresOn", "expiry"],
      ["customer", "customer"],
    ] as const) {
      const earlier = stated[field][place];
      if (earlier && read[field] && earlier !== read[field]) {
        const message = `${read.name} is already listed (first in row ${firstRows[place]}) with the ${word} ${quoted(earlier)}. That ${word} is kept.`;
        return { row: read.row, message };
      }
    }
    stated.expiresOn[place] ??= read.expiresOn;
    stated.customer[place] ??= read.customer;
    return { ...read, repeated: known !== undefined };
  }

  return (rows) =>
    rows.flatMap((row) => {
      if (row.row < rules.firstRow) return [];
      const read = readRow(row, rules);
      if ("name" in read) return reconcile(read);
      return repeatsHeader(row, rules) || isDecoration(row) ? [] : read;
    });
}

import { customerInput, tagsInput } from "@/lib/core/domains/filter";
import { STALE_DEADLINE } from "@/lib/core/state/rules/deadline";
import { splitList } from "@/lib/infra/export/cells";
import { isReverseZone, registrationOf } from "@/lib/infra/text/domain-names";
import {
  DATE_ORDER_LABELS,
  type DateOrder,
  type ImportField,
  type ImportRow,
  type RowError,
  type SubdomainChoice,
} from "@/lib/shared/model/imports";
import { oneLine } from "@/lib/shared/text/strings";
import { cleanCell, namesIn, readName } from "./cells";
import type { SheetRow } from "./csv";
import { meansNoDate, type Readings } from "./dates";
import type { Layout } from "./layout";
import { readStatus, readYesNo, withoutPlaceholder } from "./values";

export interface RowRules extends Layout {
  delimiter: string;
  dateOrder: DateOrder;
  subdomains?: SubdomainChoice;
  /** Names with a row that has not expired. A billing system keeps a row for each order, old ones too. */
  live: ReadonlySet<string>;
  /** Columns that are not read, and in which the preview points out no names. */
  unread: readonly number[];
  readDate(cell: string): Readings;
}

export interface GoodRow extends ImportRow {
  kind: "good";
  repeated: boolean;
  /** The registration above it, where nobody has chosen what to do with subdomains. */
  subdomainOf?: string;
}

/**
 * What became of a row. `left_out` is not a live registration; its `domain` is set unless another row has it live.
 * `layout` is a title, a header or a ruled line.
 */
export type ReadRow =
  | GoodRow
  | (RowError & { kind: "refused" | "note" })
  | (RowError & { kind: "left_out"; domain?: string })
  | { kind: "layout"; row: number };

const MAY_BE_NAME = /^[^\s@]{1,300}\.\p{L}[^\s@.]{1,70}$/u;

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

type Cells = (field: ImportField) => string;

function whyLeftOut(name: string, cell: Cells, rules: RowRules): string | undefined {
  if (isReverseZone(name)) return `${name} is a reverse DNS zone, not a registration.`;
  const status = cell("status") && readStatus(cell("status"))?.status;
  if (status === "dead" || (status === "doubtful" && meansNoDate(cell("expiry"))))
    return `${name} has the status ${quoted(cell("status"))}.`;
  if (status !== "expired") return undefined;
  if (rules.live.has(name)) return `${name} has expired in this row, and is live in another.`;
  const expiresOn = rules.readDate(cell("expiry"))[rules.dateOrder];
  const longGone = expiresOn && Date.now() - Date.parse(expiresOn) > STALE_DEADLINE;
  return longGone ? `${name} expired too long ago to be restored.` : undefined;
}

/** A value here that cannot be read costs only itself: the row is still worth having. */
function readExtras(cell: Cells, rules: RowRules): { extras: Partial<ImportRow>; unclear: string[] } {
  const [renewal, auto, state] = [cell("renewBy"), cell("autoRenew"), cell("status")];
  const renewBy = renewal ? rules.readDate(renewal)[rules.dateOrder] : undefined;
  const autoRenew = auto ? readYesNo(auto) : undefined;
  const known = state ? readStatus(state) : {};
  const status = known?.status === "dead" || known?.status === "doubtful" ? undefined : known?.status;
  const unclear: string[] = [];
  if (!renewBy && !meansNoDate(renewal)) unclear.push(`renewal date ${quoted(renewal)}`);
  if (auto && autoRenew === undefined) unclear.push(`auto-renew setting ${quoted(auto)}`);
  if (!known) unclear.push(`status ${quoted(state)}`);
  return { extras: { renewBy, autoRenew, status, registrar: oneLine(cell("registrar"), 100) || undefined }, unclear };
}

function readEntry({ row, cells }: SheetRow, written: string, cell: Cells, rules: RowRules): ReadRow[] {
  const refuse = (message: string): ReadRow[] => [{ kind: "refused", row, message }];
  const name = readName(written);
  if (!name) return refuse(written ? `${quoted(written)} is not a domain name.` : "The domain name is missing.");
  if (rules.header && cells.slice(rules.header.cells.length).some((extra) => extra.trim()))
    return refuse(
      `${name} has more cells than the header. Put quotation marks around text that contains the separator.`,
    );
  const leftOut = whyLeftOut(name, cell, rules);
  if (leftOut) return [{ kind: "left_out", row, domain: rules.live.has(name) ? undefined : name, message: leftOut }];
  const registration = registrationOf(name);
  if (!registration) return refuse(`${name} is a suffix under which domains are registered, not a domain.`);

  const [expiry, listed, label] = [cell("expiry"), cell("tags"), cell("customer")];
  const expiresOn = rules.readDate(expiry)[rules.dateOrder];
  if (!expiresOn && !meansNoDate(expiry)) return refuse(expiryError(expiry, rules));
  const tags = tagsInput.safeParse([...new Set(splitList(listed))]);
  if (!tags.success) return refuse(`Tags ${quoted(listed)}: ${tags.error.issues[0]?.message}`);
  const customer = customerInput.safeParse(label.replace(/\s*[\r\n]\s*|\u00A0/g, " "));
  if (!customer.success) return refuse(`Customer ${quoted(label)}: ${customer.error.issues[0]?.message}`);
  const { extras, unclear } = readExtras(cell, rules);
  const good: GoodRow = {
    ...extras,
    kind: "good",
    repeated: false,
    row,
    name: rules.subdomains === "registration" ? registration : name,
    subdomainOf: !rules.subdomains && registration !== name ? registration : undefined,
    expiresOn,
    tags: [...new Set(tags.data)],
    customer: customer.data || undefined,
  };
  if (unclear.length === 0) return [good];
  return [good, { kind: "note", row, message: `${name} is read without its ${unclear.join(" and ")}.` }];
}

/** Files that were joined, or printed by the page, repeat their header. */
function repeatsHeader({ cells }: SheetRow, { header }: Layout): boolean {
  return header?.cells.every((heading, index) => heading === cleanCell(cells[index] ?? "")) ?? false;
}

/** A ruled line, a code fence, or the end-of-file mark of DOS. */
function isDecoration({ cells }: SheetRow): boolean {
  return /^(?:[-=_`]{3,}(?:csv)?)?$/.test(cells.map(cleanCell).join(""));
}

function noteNames(row: number, cells: readonly string[], where: string): ReadRow[] {
  const names = cells.filter((cell) => MAY_BE_NAME.test(cell.trim()) && readName(cleanCell(cell)));
  return names.map((cell) => ({ kind: "note", row, message: `${quoted(cell)} is ${where}, and is not imported.` }));
}

function readRow(line: SheetRow, rules: RowRules): ReadRow[] {
  const { row, cells } = line;
  if (row < rules.firstRow) return [{ kind: "layout", row }, ...noteNames(row, cells, "above the table")];
  const cell: Cells = (field) => {
    const index = rules.columns[field];
    return index === undefined ? "" : withoutPlaceholder(cleanCell(cells[index] ?? ""));
  };
  const written = cell("name");
  const texts = [written, cell("tags"), cell("customer")];
  if (texts.some((text) => /[\r\n]/.test(text) && containsOtherRows(text, rules.delimiter))) {
    const message = "A quotation mark is not closed here, so the rows below were read as part of this one.";
    return [{ kind: "refused", row, message }];
  }
  const read = namesIn(written).flatMap((one) => readEntry(line, one, cell, rules));
  if (read[0]?.kind === "refused" && (repeatsHeader(line, rules) || isDecoration(line)))
    return [{ kind: "layout", row }];
  const others = [...rules.unread.map((index) => cells[index] ?? ""), ...cells.slice(rules.values.length)];
  return [...read, ...noteNames(row, others, "in a column that is not read")];
}

/** Reads a file's rows in order. A repeated name may add to what its earlier rows said, but not contradict them. */
export function rowReader(rules: RowRules): (rows: SheetRow[]) => ReadRow[] {
  // Lists in place of an object for each name: a file can hold more than a million.
  const places = new Map<string, number>();
  const firstRows: number[] = [];
  const stated: Record<"expiresOn" | "customer", (string | undefined)[]> = { expiresOn: [], customer: [] };

  function reconcile(read: GoodRow): ReadRow {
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
        return { kind: "refused", row: read.row, message };
      }
    }
    stated.expiresOn[place] ??= read.expiresOn;
    stated.customer[place] ??= read.customer;
    if (known === undefined) return read;
    // The first row decides these. If a later one could too, they would change with every import of the same file.
    return {
      ...read,
      repeated: true,
      renewBy: undefined,
      autoRenew: undefined,
      status: undefined,
      registrar: undefined,
    };
  }

  return (rows) =>
    rows.flatMap((row) => readRow(row, rules).map((read) => (read.kind === "good" ? reconcile(read) : read)));
}

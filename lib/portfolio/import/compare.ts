import type { z } from "zod";
import { MAX_TAGS } from "@/lib/core/domains/filter";
import { pool } from "@/lib/infra/db/database";
import { type Effect, type ImportRow, MAX_LISTED_ERRORS, type RowError } from "@/lib/shared/model/imports";
import { isNews, isWatched, type KnownDomain, knownDomains, relabels } from "./changes.sql";
import type { ImportFile } from "./file";
import type { GoodRow, ReadRow } from "./rows";
import type { FileReading, importPreview } from "./schemas";

const SHOWN_ROWS = 20;

export type Comparison = Omit<z.input<typeof importPreview>, keyof FileReading>;

interface Batch {
  /** The rows that are imported, and those of them that change something. */
  good: ImportRow[];
  changing: ImportRow[];
  known: ReadonlyMap<string, KnownDomain>;
}

function list(listed: RowError[], row: number, message: string): void {
  if (listed.length < MAX_LISTED_ERRORS) listed.push({ row, message });
}

function refuse(result: Comparison, row: number, message: string): void {
  result.counts.refused++;
  list(result.errors, row, message);
}

function addGoodRow(result: Comparison, batch: Batch, { kind: _, repeated, subdomainOf, ...row }: GoodRow): void {
  const known = batch.known.get(row.name);
  if (subdomainOf && !isWatched(known)) {
    result.subdomains++;
    return refuse(result, row.row, `${row.name} is a subdomain. Its registration is ${subdomainOf}.`);
  }
  if (known && new Set([...known.tags, ...row.tags]).size > MAX_TAGS)
    return refuse(result, row.row, `${row.name} would have more than ${MAX_TAGS} tags.`);
  const changes = !known || isNews(row, known) || relabels(row, known);
  const effect: Effect = repeated ? "repeated" : !known ? "new" : changes ? "changed" : "unchanged";
  result.counts[effect]++;
  batch.good.push(row);
  if (changes) batch.changing.push(row);
  if (result.rows.length < SHOWN_ROWS) result.rows.push({ ...row, effect });
}

function addRow(result: Comparison, batch: Batch, read: ReadRow): void {
  if (read.kind === "good") addGoodRow(result, batch, read);
  else if (read.kind === "layout") result.layoutRows++;
  else if (read.kind === "left_out") {
    result.counts.left_out++;
    const known = read.domain === undefined ? undefined : batch.known.get(read.domain);
    const stays = known?.inPortfolio && !known.provider ? " It stays in the portfolio until you remove it." : "";
    list(result.leftOut, read.row, read.message + stays);
  } else if (read.kind === "note") list(result.notes, read.row, read.message);
  else refuse(result, read.row, read.message);
}

/** Compares every row with the portfolio, and hands them to `keep` a batch at a time. */
export async function compareWithPortfolio(
  workspaceId: string,
  file: ImportFile,
  keep?: (batch: Batch) => Promise<void>,
): Promise<Comparison> {
  const result: Comparison = {
    counts: { new: 0, changed: 0, unchanged: 0, repeated: 0, left_out: 0, refused: 0 },
    layoutRows: 0,
    subdomains: 0,
    rows: [],
    errors: [],
    leftOut: [],
    notes: [],
  };
  for await (const rows of file.rows()) {
    const named = rows.flatMap((read) =>
      read.kind === "good" ? read.name : (read.kind === "left_out" && read.domain) || [],
    );
    const batch: Batch = { good: [], changing: [], known: await knownDomains(pool(), workspaceId, named) };
    for (const read of rows) addRow(result, batch, read);
    await keep?.(batch);
  }
  return result;
}

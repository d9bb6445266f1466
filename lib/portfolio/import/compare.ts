import type { z } from "zod";
import { MAX_TAGS } from "@/lib/core/domains/filter";
import { pool } from "@/lib/infra/db/database";
import { isNews, type KnownDomain, knownDomains, relabels } from "./changes.sql";
import type { ImportFile } from "./file";
import type { importPreview } from "./schemas";
import { type Effect, type ImportRow, MAX_LISTED_ERRORS, type RowError } from "@/lib/shared/model/imports";

const SHOWN_ROWS = 20;

export type Comparison = Pick<z.input<typeof importPreview>, "counts" | "rows" | "errors">;

function classifyRow(row: ImportRow, known: KnownDomain | undefined): Effect {
  if (!known) return "new";
  if (new Set([...known.tags, ...row.tags]).size > MAX_TAGS) return "refused";
  return isNews(row, known) || relabels(row, known) ? "changed" : "unchanged";
}

/** Compares every row with the portfolio, and hands those that would change it to `keep`. */
export async function compareWithPortfolio(
  workspaceId: string,
  file: ImportFile,
  keep?: (rows: ImportRow[]) => Promise<void>,
): Promise<Comparison> {
  const result: Comparison = {
    counts: { new: 0, changed: 0, unchanged: 0, repeated: 0, refused: 0 },
    rows: [],
    errors: [],
  };
  function refuse(error: RowError): void {
    if (result.counts.refused++ < MAX_LISTED_ERRORS) result.errors.push(error);
  }

  for await (const batch of file.rows()) {
    const readable = batch.filter((read) => "name" in read);
    const known = await knownDomains(pool(), workspaceId, readable);
    const changing: ImportRow[] = [];
    for (const read of batch) {
      if ("message" in read) {
        refuse(read);
        continue;
      }
      const { repeated, ...row } = read;
      const own = classifyRow(row, known.get(row.name));
      if (own === "refused") {
        refuse({ row: row.row, message: `${row.name} would have more than ${MAX_TAGS} tags.` });
        continue;
      }
      const effect = repeated ? "repeated" : own;
      result.counts[effect]++;
      if (own !== "unchanged") changing.push(row);
      if (result.rows.length < SHOWN_ROWS) result.rows.push({ ...row, effect });
    }
    await keep?.(changing);
  }
  return result;
}

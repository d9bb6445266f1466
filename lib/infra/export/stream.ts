import { stringify } from "csv-stringify/sync";
import { z } from "zod";
import type { Page } from "@/lib/infra/db/paging";
import { choice, MAX_PAGE, type PageQuery } from "@/lib/shared/schemas";
import { log } from "@/lib/infra/runtime/log";
import { defuse, joinList } from "./cells";

export const EXPORT_TYPES = ["text/csv", "application/json"] as const;

/** What every export takes beside its filter. */
export const exportQuery = z.object({
  format: choice(["csv", "json"]).default("csv"),
  separator: choice(["comma", "semicolon"])
    .default("comma")
    .describe("For CSV. Excel expects semicolons where decimals are written with a comma."),
});
export type ExportQuery = z.output<typeof exportQuery>;

type Cell = string | number | boolean | Date | readonly string[] | null | undefined;

export interface ExportSource<Row> {
  /** Starts the file's name. */
  name: string;
  /** The CSV's columns, by heading. JSON gives the rows whole. */
  columns: Record<string, (row: Row) => Cell>;
  page(query: PageQuery): Promise<Page<Row>>;
}

/** Excel spills a cell of more than 32,767 characters into the next row. */
const LONGEST_CELL = 32_000;

function cellText(cell: Cell): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell === "number") return String(cell);
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  // Spreadsheets take ISO 8601 for a time only without its T and Z.
  if (cell instanceof Date) return cell.toISOString().slice(0, 19).replace("T", " ");
  const text = defuse(typeof cell === "string" ? cell : joinList(cell));
  return text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;
}

function csvLines(rows: Cell[][], { separator }: ExportQuery): string {
  return stringify(
    rows.map((row) => row.map(cellText)),
    { delimiter: separator === "comma" ? "," : ";", record_delimiter: "windows", quoted_match: /[,;\t\r\n]/ },
  );
}

async function* chunksOf<Row>(source: ExportSource<Row>, query: ExportQuery, first: Page<Row>): AsyncGenerator<string> {
  const csv = query.format === "csv";
  const readers = Object.values(source.columns);
  // Without a byte-order mark Excel reads UTF-8 as the system's code page.
  yield csv ? `\uFEFF${csvLines([Object.keys(source.columns)], query)}` : "[";
  let written = 0;
  for (let page = first; ; page = await source.page({ limit: MAX_PAGE, cursor: page.nextCursor })) {
    yield csv
      ? csvLines(
          page.data.map((row) => readers.map((read) => read(row))),
          query,
        )
      : page.data.map((row) => `${written++ > 0 ? "," : ""}\n${JSON.stringify(row)}`).join("");
    if (page.nextCursor === null) break;
  }
  if (!csv) yield "\n]\n";
}

/** A download of every page of a list. A page is fetched only when the one before has been taken. */
export async function exportResponse<Row>(query: ExportQuery, source: ExportSource<Row>): Promise<Response> {
  // Fetched before the headers go out, so that a failure here is still an ordinary error.
  const chunks = chunksOf(source, query, await source.page({ limit: MAX_PAGE }));
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await chunks.next().catch((err: unknown) => {
        log.error({ err, export: source.name }, "An export broke off");
        throw err;
      });
      if (chunk.done) controller.close();
      else controller.enqueue(Buffer.from(chunk.value));
    },
  });
  const file = `herald-${source.name}-${new Date().toISOString().slice(0, 10)}.${query.format}`;
  return new Response(body, {
    headers: {
      "content-type": `${query.format === "csv" ? "text/csv" : "application/json"}; charset=utf-8`,
      "content-disposition": `attachment; filename="${file}"`,
      "cache-control": "no-store",
    },
  });
}

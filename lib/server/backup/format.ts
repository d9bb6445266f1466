import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { z } from "zod";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";

// A backup is gzipped JSON, one value a line: the header; for each table its name and columns, then its rows as arrays
// of PostgreSQL's own text for each value; and an ending, without which the file is known to be cut short.

export const FORMAT = 1;

const header = z.object({
  heraldBackup: z.number(),
  version: z.string(),
  createdAt: z.string(),
  migrations: z.array(z.string()),
  keyCheck: z.string(),
  secretKey: z.string().optional(),
});
const entry = z.union([
  z.array(z.string().nullable()),
  z.object({ table: z.string(), columns: z.array(z.string()) }),
  z.object({ rows: z.number(), sequences: z.record(z.string(), z.string()) }),
]);

export type Header = z.infer<typeof header>;
export type Entry = z.infer<typeof entry>;

export interface Backup {
  header: Header;
  entries: AsyncIterable<Entry>;
}

function damaged(file: string, cause: string): OperatorError {
  return new OperatorError(
    `Restore from another file: ${file} is not a whole Herald backup (${cause}), so nothing was changed.`,
  );
}

async function* readLines(file: string): AsyncGenerator<unknown> {
  try {
    const text = pipeline(createReadStream(file), createGunzip({ chunkSize: 1 << 20 }), () => undefined).setEncoding(
      "utf8",
    );
    let rest = "";
    for await (const chunk of text as AsyncIterable<string>) {
      const lines = chunk.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const line of lines) yield JSON.parse(line);
    }
  } catch (error) {
    if (["ENOENT", "EACCES", "EISDIR"].includes(errorCode(error) ?? "")) {
      throw new OperatorError(`Give the path of a backup file: reading ${file} gave "${reason(error)}".`);
    }
    if (error instanceof SyntaxError) throw damaged(file, "a line is not JSON");
    throw damaged(file, /header check/.test(reason(error)) ? "it is not gzipped" : reason(error));
  }
}

async function* checkedEntries(file: string, lines: AsyncIterable<unknown>): AsyncGenerator<Entry> {
  let columns: number | undefined;
  let rows = 0;
  let complete = false;
  for await (const line of lines) {
    const { data } = entry.safeParse(line);
    if (!data) throw damaged(file, "a line is neither a table nor a row");
    if (Array.isArray(data)) {
      if (data.length !== columns) throw damaged(file, "a row does not fit its table");
      rows++;
    } else if ("table" in data) columns = data.columns.length;
    complete = "rows" in data && data.rows === rows;
    yield data;
  }
  if (!complete) throw damaged(file, "rows are missing");
}

/** Reading `entries` to their end throws if the file is damaged or incomplete. */
export async function readBackup(file: string): Promise<Backup> {
  const lines = readLines(file);
  const first = header.safeParse((await lines.next()).value);
  if (!first.success) throw damaged(file, "it does not begin like one");

  return { header: first.data, entries: checkedEntries(file, lines) };
}

/** Reads the whole file as a restore would, and returns the number of rows. */
export async function verifyBackup(file: string, signal?: AbortSignal): Promise<number> {
  let rows = 0;
  for await (const found of (await readBackup(file)).entries) {
    signal?.throwIfAborted();
    if (Array.isArray(found)) rows++;
  }
  return rows;
}

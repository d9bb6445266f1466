import { openFile } from "@/lib/portfolio/import/file";
import type { ReadRow } from "@/lib/portfolio/import/rows";
import type { ImportOptions } from "@/lib/portfolio/import/schemas";

/** How a file is read, with each good row as `[name, expiry, tags, customer]`. */
export async function readImport(content: string | Buffer, options: ImportOptions = {}) {
  const file = await openFile(Buffer.from(content), options);
  const all: ReadRow[] = [];
  for await (const batch of file.rows()) all.push(...batch);
  const good = all.filter((row) => row.kind === "good");
  const said = (kind: ReadRow["kind"]) =>
    all.flatMap((read) => (read.kind === kind && "message" in read ? `${read.row}: ${read.message}` : []));
  return {
    ...file,
    asks: Object.entries(file.questions).flatMap(([option, question]) => (question ? [option] : [])),
    rows: good.map((row) => [row.name, row.expiresOn, row.tags, row.customer]),
    errors: said("refused"),
    leftOut: said("left_out"),
    notes: said("note"),
    good,
  };
}

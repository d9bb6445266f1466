import { openFile } from "@/lib/portfolio/import/file";
import type { ImportOptions } from "@/lib/portfolio/import/schemas";

/** How a file is read, with each good row as `[name, expiry, tags, customer]`. */
export async function readImport(content: string | Buffer, options: ImportOptions = {}) {
  const file = await openFile(Buffer.from(content), options);
  const all = [];
  for await (const batch of file.rows()) all.push(...batch);
  return {
    ...file,
    asks: Object.entries(file.questions).flatMap(([option, question]) => (question ? [option] : [])),
    rows: all.filter((row) => "name" in row).map((row) => [row.name, row.expiresOn, row.tags, row.customer]),
    errors: all.filter((row) => "message" in row).map(({ row, message }) => `${row}: ${message}`),
  };
}

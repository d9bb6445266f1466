import type { z } from "zod";
import { ApiError, notFound } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { Import, Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { otherFormatOf } from "@/lib/infra/text/formats";
import { singleton } from "@/lib/infra/runtime/singleton";
import { SECOND } from "@/lib/shared/text/dates";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { type ImportFile, openFile } from "./file";
import { insertPart, tryImportLock } from "./queue.sql";
import type { ImportOptions, importPreview } from "./schemas";
import { compareWithPortfolio } from "./compare";
import { startComparison } from "./billing.sql";

/** The workspace's other events wait while a part is applied, so parts are small. */
const PART_ROWS = 250;
const LARGE_BYTES = 2 ** 20;
/** Deflate shrinks by a factor of 1,000 at most, so a smaller archive unpacks to 16 MB at worst. */
const LARGE_PACKED_BYTES = 2 ** 14;
const LISTED = 10;

const large = singleton("imports", () => ({ reading: false }));

/** A process reads one large file at a time, which bounds its memory. */
async function withFile<Result>(
  bytes: Buffer,
  options: ImportOptions,
  work: (file: ImportFile) => Promise<Result>,
): Promise<Result> {
  const packed = otherFormatOf(bytes) === "zip";
  if (bytes.length < (packed ? LARGE_PACKED_BYTES : LARGE_BYTES)) return work(await openFile(bytes, options));
  if (large.reading)
    throw new ApiError(
      "rate_limited",
      "Another large file is being read. Try again in a moment.",
      undefined,
      10 * SECOND,
    );
  large.reading = true;
  try {
    return await work(await openFile(bytes, options));
  } finally {
    large.reading = false;
  }
}

export function previewImport(
  { workspaceId }: Actor,
  bytes: Buffer,
  options: ImportOptions,
): Promise<z.input<typeof importPreview>> {
  return withFile(bytes, options, async (file) => ({ ...file, ...(await compareWithPortfolio(workspaceId, file)) }));
}

/** A second file would be compared with a portfolio that the first is still changing. */
async function requireNoRunningImport(tx: Transaction, workspaceId: string): Promise<void> {
  const locked = await tryImportLock(tx, workspaceId);
  if (!locked || (await tx.import.count({ where: { workspaceId, finishedAt: null } })) > 0)
    throw new ApiError("conflict", "Another import is still running. Wait for it to finish, or stop it.");
}

async function queueImport(tx: Transaction, actor: Actor, file: ImportFile, fileName?: string): Promise<Import> {
  const { workspaceId } = actor;
  await requireNoRunningImport(tx, workspaceId);
  const { id } = await tx.import.create({
    data: { id: newId("imp"), workspaceId, fileName, requestedBy: actor.name, total: 0, unchanged: 0, refused: 0 },
  });
  let total = 0;
  const billing = file.billing ? await startComparison(tx, workspaceId, id) : undefined;
  const { counts, errors, leftOut } = await compareWithPortfolio(
    workspaceId,
    file,
    async ({ changing, good, known }) => {
      for (let start = 0; start < changing.length; start += PART_ROWS) {
        const part = changing.slice(start, start + PART_ROWS);
        await insertPart(tx, id, total, part);
        total += part.length;
      }
      await billing?.add(good, known);
    },
  );
  const readable = counts.new + counts.changed + counts.unchanged + counts.repeated;
  if (readable === 0) {
    const first = errors[0] ?? leftOut[0];
    const cause = first ? `Row ${first.row}: ${first.message}` : "It has only a header.";
    throw new ApiError("invalid", `No row of the file can be imported. ${cause}`);
  }
  const summary = `Imported ${fileName ?? "a file"}: ${plural(counts.new, "new domain")}, ${counts.changed} changed`;
  await audit(tx, actor, "domains.imported", summary, id);
  signal("imports", workspaceId, tx);
  const data: Prisma.ImportUpdateInput = {
    total,
    unchanged: readable - total,
    refused: counts.refused,
    leftOut: counts.left_out,
    warning: file.questions.expiryColumn,
    comparison: await billing?.finish(),
  };
  return tx.import.update({ where: { id }, data: { ...data, finishedAt: total === 0 ? new Date() : null } });
}

/** Stores the rows that change something, all or none, for the worker to apply. */
export function startImport(actor: Actor, bytes: Buffer, options: ImportOptions): Promise<Import> {
  return withFile(bytes, options, (file) => {
    // A file with no expiry is a fair thing for a script to send, so that question only becomes a warning.
    const asked = Object.entries(file.questions).filter(([option, question]) => question && option !== "expiryColumn");
    if (asked.length > 0)
      throw new ApiError("invalid", asked.map(([, question]) => question).join(" "), Object.fromEntries(asked));
    const fileName = options.fileName && oneLine(options.fileName, 150);
    return inTransaction((tx) => queueImport(tx, actor, file, fileName));
  });
}

export async function listImports({ workspaceId }: Actor): Promise<{ data: Import[] }> {
  return { data: await db().import.findMany({ where: { workspaceId }, orderBy: { id: "desc" }, take: LISTED }) };
}

export async function getImport({ workspaceId }: Actor, id: string): Promise<Import> {
  const found = await db().import.findUnique({ where: { id, workspaceId } });
  if (!found) throw notFound("import");
  return found;
}

/** Rows that were already applied are kept. */
export async function stopImport(actor: Actor, id: string): Promise<Import> {
  const { workspaceId } = actor;
  await inTransaction(async (tx) => {
    const where = { id, workspaceId, finishedAt: null };
    if ((await tx.import.updateMany({ where, data: { finishedAt: new Date() } })).count === 0) return;
    await tx.importPart.deleteMany({ where: { importId: id } });
    await audit(tx, actor, "domains.import_stopped", "Stopped an import", id);
    signal("imports", workspaceId, tx);
  });
  return getImport(actor, id);
}

import { buffer } from "node:stream/consumers";
import { type Entry, fromBufferPromise } from "yauzl";
import { ApiError, isApiError } from "@/lib/shared/errors";
import { MAX_UNPACKED_BYTES, MAX_UNPACKED_MB } from "@/lib/shared/model/imports";

const MAX_ENTRIES = 2000;
/** Folders, and what macOS adds to an archive. */
const NOT_CONTENT = /\/$|(^|\/)(__MACOSX\/|\.[^/]*$)/;

export interface PackedFile {
  path: string;
  read(): Promise<Buffer>;
}

function explain(error: unknown): never {
  if (isApiError(error)) throw error;
  throw new ApiError(
    "invalid",
    "This Excel workbook or zip archive is damaged or incomplete. Download or save it again.",
  );
}

async function listEntries(bytes: Buffer): Promise<PackedFile[]> {
  const zip = await fromBufferPromise(bytes, { validateEntrySizes: true });
  if (zip.entryCount > MAX_ENTRIES)
    throw new ApiError("too_large", `An archive may hold up to ${MAX_ENTRIES.toLocaleString("en")} files.`);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  if (entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0) > MAX_UNPACKED_BYTES)
    throw new ApiError(
      "too_large",
      `This file unpacks to more than ${MAX_UNPACKED_MB} MB. Split it, and import the parts one by one.`,
    );
  if (entries.some((entry) => entry.isEncrypted()))
    throw new ApiError("invalid", "This archive has a password. Unpack it, and choose the file inside.");
  return entries
    .filter(({ fileName }) => !NOT_CONTENT.test(fileName))
    .map((entry) => ({
      path: entry.fileName,
      read: () => zip.openReadStreamPromise(entry).then(buffer).catch(explain),
    }));
}

/**
 * The files in a zip archive. The limit is checked on the sizes that the archive declares, before anything is unpacked.
 * A file that turns out larger than declared is refused as damaged as soon as it passes that size.
 */
export function openArchive(bytes: Buffer): Promise<PackedFile[]> {
  return listEntries(bytes).catch(explain);
}

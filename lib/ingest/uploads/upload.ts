import { ApiError, notFound } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { providerOf } from "@/lib/providers/config";
import { batchProgress } from "@/lib/ingest/pipeline/batches.sql";
import { openBatch } from "@/lib/ingest/pipeline/batches";
import { storeMessages, type NewMessage } from "@/lib/ingest/pipeline/store.sql";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { splitUpload, type Piece } from "./split";
import { CrashLoopError, withCrashGuard } from "@/lib/infra/jobs/crash-guard";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { singleton } from "@/lib/infra/runtime/singleton";
import type { Provider } from "@/lib/providers/types";

const STORED_AT_ONCE = 1000;

export interface Upload {
  id: string;
  connectionId: string;
  total: number;
  pending: number;
  new: number;
  repeated: number;
  unreadable: number;
}

export async function getUpload({ workspaceId }: Actor, id: string): Promise<Upload> {
  const batch = await db().messageBatch.findUnique({ where: { id, workspaceId } });
  if (!batch) throw notFound("upload");
  const { messages, ...counts } = await batchProgress(id);
  return { id, connectionId: batch.connectionId, total: messages, ...counts };
}

interface UploadOptions {
  name?: string;
  /** Adds the file to this upload, so that many files give one summary. */
  uploadId?: string;
  /** Keeps the upload open for another file. */
  more?: boolean;
}

async function requireOpen(tx: Transaction, connectionId: string, id: string): Promise<string> {
  const batch = await tx.messageBatch.findUnique({ where: { id, connectionId } });
  if (!batch) throw notFound("upload");
  if (batch.closedAt || batch.summarisedAt) throw new ApiError("conflict", "That upload is finished. Start a new one.");
  return id;
}

const reading = singleton("uploads", () => ({ last: Promise.resolve() as Promise<unknown> }));

/** Reads one file at a time in this process, as each can take ten times its size in memory. */
function readFile(bytes: Buffer, provider: Provider): Promise<Piece[]> {
  const pieces = reading.last.then(() => withCrashGuard(`upload ${sha256(bytes)}`, () => splitUpload(bytes, provider)));
  reading.last = pieces.then(
    () => undefined,
    () => undefined,
  );
  return pieces.catch((error: unknown) => {
    if (!(error instanceof CrashLoopError)) throw error;
    const message = `This file was not read. ${error.message} Or split the file.`;
    throw new ApiError("rate_limited", message, undefined, error.retryAfterMs);
  });
}

/** Stores every event of a file as a message of history, all or none, for the worker to read. */
export async function uploadFile(
  actor: Actor,
  connectionId: string,
  bytes: Buffer,
  { name, uploadId, more }: UploadOptions,
): Promise<Upload> {
  const { workspaceId } = actor;
  const connection = await db().connection.findUnique({ where: { id: connectionId, workspaceId, deletedAt: null } });
  if (!connection) throw notFound("connection");
  const pieces = await readFile(bytes, providerOf(connection));
  const origin = name ? `the file ${oneLine(name, 150)}` : "pasted text";
  const id = await inTransaction(async (tx) => {
    const batchId = uploadId
      ? await requireOpen(tx, connectionId, uploadId)
      : await openBatch(connection, more ? "several files" : origin, tx);
    for (let start = 0; start < pieces.length; start += STORED_AT_ONCE) {
      const messages = pieces.slice(start, start + STORED_AT_ONCE).map(({ text, place }): NewMessage => ({
        workspaceId,
        connectionId,
        batchId,
        source: "upload",
        body: Buffer.from(text),
        note: `From ${origin}${place ? `, ${place}` : ""}`,
      }));
      await storeMessages(messages, tx);
    }
    if (!more) await tx.messageBatch.update({ where: { id: batchId }, data: { closedAt: new Date() } });
    const summary = `Uploaded ${plural(pieces.length, "message")} from ${origin} to ${connection.name}`;
    await audit(tx, actor, "messages.uploaded", summary, connectionId);
    return batchId;
  });
  return getUpload(actor, id);
}

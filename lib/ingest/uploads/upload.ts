import { ApiError, notFound } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { providerOf } from "@/lib/providers/config";
import { batchProgress } from "@/lib/ingest/pipeline/batches.sql";
import { closeBatch, openBatch } from "@/lib/ingest/pipeline/batches";
import { storeMessages, type NewMessage } from "@/lib/ingest/pipeline/store.sql";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { splitUpload } from "./split";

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

async function openUpload(connectionId: string, id: string): Promise<string> {
  const batch = await db().messageBatch.findUnique({ where: { id, connectionId } });
  if (!batch) throw notFound("upload");
  if (batch.closedAt || batch.summarisedAt) throw new ApiError("conflict", "That upload is finished. Start a new one.");
  return id;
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
  const pieces = await splitUpload(bytes, providerOf(connection));
  const origin = name ? `the file ${oneLine(name, 150)}` : "pasted text";
  const batchId = uploadId
    ? await openUpload(connectionId, uploadId)
    : await openBatch(connection, more ? "several files" : origin);
  await inTransaction(async (tx) => {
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
  });
  if (!more) await closeBatch(batchId);
  await audit(
    db(),
    actor,
    "messages.uploaded",
    `Uploaded ${plural(pieces.length, "message")} from ${origin} to ${connection.name}`,
    connectionId,
  );
  return getUpload(actor, batchId);
}

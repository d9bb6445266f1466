import { summariseProblems } from "@/lib/core/problems/summary";
import type { MessageBatch } from "@/lib/generated/prisma/client";
import { SENDER_NAMES, type ProviderId } from "@/lib/shared/model/providers";
import { detailsOf } from "@/lib/providers/shared/payload";
import { db, type Db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { fromNow, MINUTE } from "@/lib/shared/text/dates";
import { oneLine, plural, storable } from "@/lib/shared/text/strings";
import { batchProgress, type BatchProgress } from "./batches.sql";

/** A batch that nobody closed, as after a crash, is summarised once nothing has joined it for this long. */
const ABANDONED_MS = 10 * MINUTE;

/** Starts a batch of history: messages stored with its id notify nobody. `origin` reads "the file events.xml". */
export async function openBatch(
  connection: { id: string; workspaceId: string },
  origin: string,
  tx: Db = db(),
): Promise<string> {
  const id = newId("bat");
  await tx.messageBatch.create({
    data: {
      id,
      workspaceId: connection.workspaceId,
      connectionId: connection.id,
      origin: storable(oneLine(origin, 200)),
    },
  });
  return id;
}

export async function closeBatch(id: string): Promise<void> {
  const { workspaceId } = await db().messageBatch.update({ where: { id }, data: { closedAt: new Date() } });
  await signal("messages", workspaceId);
}

async function summarise(batch: MessageBatch, progress: BatchProgress): Promise<void> {
  const connection = await db().connection.findUnique({ where: { id: batch.connectionId, deletedAt: null } });
  if (connection && progress.new > 0) {
    const provider = connection.provider as ProviderId;
    await summariseProblems(connection.id, {
      workspaceId: batch.workspaceId,
      connectionId: connection.id,
      provider,
      type: "herald.history_imported",
      dedupeKey: batch.id,
      category: "account",
      summary: `${plural(progress.new, `earlier ${SENDER_NAMES[provider]} event`)} from ${batch.origin} went onto the timelines`,
      link: `/inbox?view=all&connectionId=${connection.id}`,
      details: detailsOf({ New: progress.new, Duplicates: progress.repeated, Unreadable: progress.unreadable }),
    });
  }
  await db().messageBatch.update({ where: { id: batch.id }, data: { summarisedAt: new Date() } });
}

/** Raises the one event that tells people of each finished batch. */
export async function summariseBatches(): Promise<void> {
  const abandoned = fromNow(-ABANDONED_MS);
  const batches = await db().messageBatch.findMany({
    where: { summarisedAt: null, OR: [{ closedAt: { not: null } }, { createdAt: { lt: abandoned } }] },
  });
  for (const batch of batches) {
    const progress = await batchProgress(batch.id);
    if (progress.pending === 0 && (batch.closedAt || !progress.lastAt || progress.lastAt < abandoned))
      await summarise(batch, progress);
  }
}

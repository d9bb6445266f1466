import type { Connection } from "@/lib/generated/prisma/client";
import { closeBatch, openBatch } from "@/lib/ingest/pipeline/batches";
import type { QueueItem, QueuePage } from "@/lib/providers/types";
import { db } from "@/lib/infra/db/database";
import { DAY } from "@/lib/shared/text/dates";

/** Up to this many old events are told one by one, like any others. */
const MAX_OLD_AS_NEWS = 20;

export function isOld({ createdAt }: Connection, { occurredAt }: QueueItem): boolean {
  return occurredAt !== undefined && occurredAt.getTime() < createdAt.getTime() - DAY;
}

function startsBacklog(connection: Connection, { items, total }: QueuePage): boolean {
  const old = items.filter((item) => isOld(connection, item)).length;
  // A page too short to tell by, as before a malformed event, is judged by what waits behind it.
  return old > MAX_OLD_AS_NEWS || (old > 0 && old === items.length && total > MAX_OLD_AS_NEWS);
}

/** The batch for this page's old events, if they are part of a backlog. There is one for all of it, across polls. */
export async function openBacklogBatch(connection: Connection, page: QueuePage): Promise<string | undefined> {
  if (!connection.backlogBatchId && startsBacklog(connection, page)) {
    const backlogBatchId = await openBatch(connection, "the first poll");
    await db().connection.update({ where: { id: connection.id }, data: { backlogBatchId } });
    connection.backlogBatchId = backlogBatchId;
  }
  return connection.backlogBatchId ?? undefined;
}

/** Lets the summary go out. Old events that come into view later still join the batch, quietly. */
export async function closeBacklog({ backlogBatchId: id }: Connection): Promise<void> {
  if (id && (await db().messageBatch.count({ where: { id, closedAt: null } }))) await closeBatch(id);
}

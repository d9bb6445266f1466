import type { Connection } from "@/lib/generated/prisma/client";
import { closeBatch, openBatch } from "@/lib/ingest/pipeline/batches";
import type { QueueItem, QueuePage } from "@/lib/providers/types";
import { db } from "@/lib/infra/db/database";
import { DAY } from "@/lib/shared/text/dates";

/** Up to this many old events are told one by one, like any others. */
const MAX_OLD_AS_NEWS = 20;

/** Since when the connection has had its present account. Events from then on are news. */
export function watchedSince({ accountChangedAt, createdAt }: Connection): Date {
  return accountChangedAt ?? createdAt;
}

export function isOld(connection: Connection, { occurredAt }: QueueItem): boolean {
  return occurredAt !== undefined && occurredAt.getTime() < watchedSince(connection).getTime() - DAY;
}

function startsBacklog(connection: Connection, { items, total }: QueuePage): boolean {
  const old = items.filter((item) => isOld(connection, item)).length;
  // A page too short to tell by, as before a malformed event, is judged by what waits behind it.
  return old > MAX_OLD_AS_NEWS || (old > 0 && old === items.length && total > MAX_OLD_AS_NEWS);
}

/** The origin of the batch for old events that were hidden behind a backlog whose summary has gone out. */
const REMAINDER = "the rest of the queue";

/**
 * The batch for this page's old events, if they are part of a backlog. It can last across polls, but nothing joins it
 * once it is closed, because no summary would tell of that.
 */
export async function openBacklogBatch(connection: Connection, page: QueuePage): Promise<string | undefined> {
  const { backlogBatchId: last, unseen } = connection;
  if (last && (await db().messageBatch.count({ where: { id: last, closedAt: null, summarisedAt: null } }))) return last;
  const continues = last !== null && unseen > 0;
  if (!continues && !startsBacklog(connection, page)) return undefined;
  const backlogBatchId = await openBatch(connection, continues ? REMAINDER : last ? "a poll" : "the first poll");
  await db().connection.update({ where: { id: connection.id }, data: { backlogBatchId } });
  connection.backlogBatchId = backlogBatchId;
  return backlogBatchId;
}

/**
 * Lets the summary go out. The remainder comes into view a few events at a time, as people acknowledge earlier ones.
 * It is left open, and so is summarised once nothing has joined it for a while.
 */
export async function closeBacklog({ backlogBatchId: id }: Connection): Promise<void> {
  const open = id && (await db().messageBatch.count({ where: { id, closedAt: null, origin: { not: REMAINDER } } }));
  if (open) await closeBatch(id);
}

import type { Connection } from "@/lib/generated/prisma/client";
import { closeBatch } from "@/lib/ingest/pipeline/batches";
import type { QueuePage } from "@/lib/providers/types";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { HOUR, MINUTE, SECOND } from "@/lib/shared/text/dates";
import { storeItems, idsOf, markItems, notYetStored } from "./items.sql";
import { pagesOf, type PollRun } from "./poll-run";
import { watchedSince } from "./backlog";

const POLLS_PER_PICK_UP = 5;
const LONGEST_WAIT = 15 * MINUTE;
/** Each search goes this far behind the last, for events that a provider lists late. */
const OVERLAP = HOUR;
const CLOCK_SKEW = MINUTE;

export function pickUpIsDue({ pickedUpAt, createdAt, pollSeconds }: Connection): boolean {
  const wait = Math.min(POLLS_PER_PICK_UP * pollSeconds * SECOND, LONGEST_WAIT);
  return (pickedUpAt ?? createdAt).getTime() + wait <= Date.now();
}

/** Stores, as news, the events since the connection was made that another program acknowledged before a poll saw them. */
export async function pickUp(run: PollRun, pages: AsyncIterable<QueuePage>, polledAt: Date): Promise<void> {
  const { connection } = run;
  const start = watchedSince(connection).getTime() - CLOCK_SKEW;
  const covered = Math.max(start, (connection.pickedUpAt?.getTime() ?? 0) - OVERLAP);
  for await (const { items } of pagesOf(run, pages)) {
    // Retention may have removed the record of older ones, which must not be stored again.
    const since = items.filter(({ occurredAt }) => occurredAt && occurredAt.getTime() >= covered).toReversed();
    await storeItems(
      connection,
      await notYetStored(connection.id, since),
      "done",
      "Acknowledged first by another program",
    );
    if (await markItems(connection.id, idsOf(items), "done")) await signal("events", connection.workspaceId);
    if (items.some(({ occurredAt }) => occurredAt && occurredAt.getTime() < covered)) break;
  }
  await db().connection.update({ where: { id: connection.id }, data: { pickedUpAt: polledAt } });
}

/** Stores every acknowledged event as history. After a failure it starts again, and skips what is already stored. */
export async function importHistory(run: PollRun, pages: AsyncIterable<QueuePage>, batchId: string): Promise<void> {
  const { connection } = run;
  for await (const { items } of pagesOf(run, pages)) {
    const fresh = (await notYetStored(connection.id, items)).map((item) => ({ ...item, batchId }));
    await storeItems(connection, fresh, "done", "From the acknowledged history");
  }
  await closeBatch(batchId);
  await db().connection.update({ where: { id: connection.id }, data: { importRequested: false } });
}

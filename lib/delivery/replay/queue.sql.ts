import { replaceEarlier } from "@/lib/delivery/queue/replace.sql";
import { PRIORITY, SMALL_REPLAY } from "@/lib/shared/model/deliveries";
import type { Replay } from "@/lib/generated/prisma/client";
import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import type { Pair } from "./select";

/** One workspace queues or cancels one batch at a time, so that two recoveries cannot both take an event. */
export async function lockReplays(tx: Transaction, workspaceId: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`replays ${workspaceId}`}, 0))`;
}

/** Their ids rise in the order given, which is the order of sending. A deleted destination is passed over. */
export async function queueDeliveries(tx: Transaction, replay: Replay, pairs: Pair[]): Promise<void> {
  const ids = pairs.map(() => newId("dlv"));
  const priority = replay.count > SMALL_REPLAY ? PRIORITY.largeReplay : PRIORITY.replay;
  await tx.$executeRaw`
    INSERT INTO "Delivery" (id, "workspaceId", "eventId", "destinationId", status, origin, "replayId", "requestedBy", priority, "dueAt")
    SELECT pair.id, ${replay.workspaceId}, "eventId", "destinationId", 'pending', 'replay', ${replay.id},
           ${replay.requestedBy}, ${priority}, date_trunc('milliseconds', statement_timestamp())
    FROM unnest(${ids}::text[], ${pairs.map((pair) => pair.eventId)}::text[], ${pairs.map((pair) => pair.destinationId)}::text[])
      AS pair(id, "eventId", "destinationId")
    JOIN "Destination" AS destination ON destination.id = "destinationId"`;
  await replaceEarlier(tx, ids);
}

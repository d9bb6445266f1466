import { db } from "@/lib/infra/db/database";

export interface BatchProgress {
  messages: number;
  pending: number;
  new: number;
  repeated: number;
  unreadable: number;
  lastAt: Date | null;
}

export async function batchProgress(id: string): Promise<BatchProgress> {
  const [progress] = await db().$queryRaw<[BatchProgress]>`
    SELECT count(*)::int AS messages, count(*) FILTER (WHERE status = 'pending')::int AS pending,
           coalesce(sum("newCount"), 0)::int AS new, coalesce(sum("repeatCount"), 0)::int AS repeated,
           coalesce(sum(greatest("failedCount", (status IN ('unreadable', 'rejected'))::int)), 0)::int AS unreadable,
           max("receivedAt") AS "lastAt"
    FROM "Message" WHERE "batchId" = ${id}`;
  return progress;
}

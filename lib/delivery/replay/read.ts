import { z } from "zod";
import { notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import type { DeliveryStatus } from "@/lib/shared/model/deliveries";
import type { Prisma, Replay } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { replaySchema, type ApiReplay } from "./schemas";

export const RUNNING: Prisma.ReplayWhereInput = {
  cancelledAt: null,
  OR: [{ queueing: true }, { deliveries: { some: { status: "pending" } } }],
};

async function present(rows: Omit<Replay, "selection">[]): Promise<ApiReplay[]> {
  const groups = await db().delivery.groupBy({
    by: ["replayId", "status"],
    where: { replayId: { in: rows.map(({ id }) => id) } },
    _count: true,
  });
  return rows.map((row) => {
    const deliveries = { pending: 0, succeeded: 0, failed: 0, skipped: 0 };
    for (const { replayId, status, _count } of groups)
      if (replayId === row.id) deliveries[status as DeliveryStatus] = _count;
    const progress = row.queueing || deliveries.pending > 0 ? "running" : "finished";
    const status = row.cancelledAt ? "cancelled" : progress;
    return replaySchema.parse({ ...row, kind: row.missedSince ? "recovery" : "replay", status, deliveries });
  });
}

export async function listReplays(
  { workspaceId }: Actor,
  { limit, cursor, running, destinationId }: PageQuery & { running?: boolean; destinationId?: string },
): Promise<Page<ApiReplay>> {
  const [before] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().replay.findMany({
    where: {
      workspaceId,
      id: { lt: before },
      destinationIds: destinationId ? { has: destinationId } : undefined,
      ...(running !== undefined && (running ? RUNNING : { NOT: RUNNING })),
    },
    omit: { selection: true },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  const page = toPage(rows, limit, ({ id }) => [id]);
  return { ...page, data: await present(page.data) };
}

export async function getReplay({ workspaceId }: Actor, id: string): Promise<ApiReplay> {
  const [replay] = await present(await db().replay.findMany({ where: { id, workspaceId }, omit: { selection: true } }));
  if (!replay) throw notFound("replay");
  return replay;
}

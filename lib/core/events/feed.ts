import { z } from "zod";
import { ApiError } from "@/lib/shared/errors";
import { readCursor, toCursor } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import { db } from "@/lib/infra/db/database";
import { eventWhere, type EventFilter } from "./filter";
import { HEAVY_COLUMNS, presentEvents, presentWithPayloads } from "./present";
import { lastPosition } from "./read";
import type { ApiEvent } from "./schemas";

type FeedQuery = EventFilter & PageQuery & { start: "beginning" | "now"; payload: boolean };

export async function readFeed(
  { workspaceId }: Actor,
  { limit, cursor, start, payload, ...filter }: FeedQuery,
): Promise<{ data: ApiEvent[]; nextCursor: string; hasMore: boolean }> {
  const place = readCursor(cursor, z.tuple([z.literal(workspaceId), z.int().min(0)]));
  // Positions are given in commit order, so every event up to this one is visible to the query below.
  const head = await lastPosition(workspaceId);
  const after = place?.[1] ?? (start === "now" ? head : 0);
  if (after > head) {
    throw new ApiError(
      "conflict",
      "That cursor is ahead of the feed, as after a restore from a backup. Start again without it, and drop the ids that you have seen.",
    );
  }
  const rows = await db().event.findMany({
    where: { ...(await eventWhere(workspaceId, filter)), position: { gt: after, lte: head } },
    omit: { ...HEAVY_COLUMNS, payload: !payload },
    orderBy: { position: "asc" },
    take: limit + 1,
  });
  const page = rows.slice(0, limit);
  const hasMore = rows.length > limit;
  return {
    data: await (payload ? presentWithPayloads(page) : presentEvents(page)),
    // At the end it moves past what the filter left out, so that the next call does not read that again.
    nextCursor: toCursor([workspaceId, hasMore ? Number(page.at(-1)?.position) : head]),
    hasMore,
  };
}

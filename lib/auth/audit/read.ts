import { z } from "zod";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import { MAX_PAGE, type PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import type { AuditEntry, Prisma } from "@/lib/generated/prisma/client";
import { db, escapeLike } from "@/lib/infra/db/database";
import type { AuditFilter } from "./schemas";

function mentions(word: string): Prisma.AuditEntryWhereInput {
  const match = { contains: escapeLike(word), mode: "insensitive" } as const;
  return { OR: [{ summary: match }, { actorName: match }, { address: match }] };
}

export async function listAudit(
  { workspaceId }: Actor,
  { limit, cursor, action, actorId, targetId, from, to, q }: AuditFilter & PageQuery,
): Promise<Page<AuditEntry>> {
  const [before] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().auditEntry.findMany({
    where: {
      workspaceId,
      id: { lt: before },
      action: action && !action.includes(".") ? { startsWith: `${escapeLike(action)}.` } : action,
      actorId,
      targetId,
      at: { gte: from, lte: to },
      AND: q?.split(/\s+/).slice(0, 10).map(mentions),
    },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  return toPage(rows, limit, ({ id }) => [id]);
}

export async function auditChoices({
  workspaceId,
}: Actor): Promise<{ actions: string[]; actors: { id: string; name: string }[] }> {
  const [actions, names] = await Promise.all([
    db().auditEntry.groupBy({ by: ["action"], where: { workspaceId }, orderBy: { action: "asc" } }),
    db().auditEntry.groupBy({
      by: ["actorId", "actorName"],
      where: { workspaceId },
      orderBy: { _max: { at: "desc" } },
      take: MAX_PAGE,
    }),
  ]);
  // Someone who changed their name is listed once, under the latest.
  const latest = new Map(names.toReversed().map(({ actorId, actorName }) => [actorId, actorName]));
  return {
    actions: actions.map(({ action }) => action),
    actors: [...latest]
      .flatMap(([id, name]) => (id ? [{ id, name }] : []))
      .sort((a, b) => a.name.localeCompare(b.name, "en")),
  };
}

import { z } from "zod";
import { notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { eventWhere, type EventFilter } from "./filter";
import { HEAVY_COLUMNS, presentEvents, presentWithPayloads } from "./present";
import type { ApiEvent, ApiEventDetail } from "./schemas";

export const NEWEST_FIRST: Prisma.EventOrderByWithRelationInput[] = [{ occurredAt: "desc" }, { id: "desc" }];

const cursorShape = z.tuple([z.iso.datetime().transform((time) => new Date(time)), z.string()]);

/** What follows an event in `NEWEST_FIRST` order. The plain bound is the part that an index can start from. */
export function after(occurredAt: Date, id: string): Prisma.EventWhereInput {
  return { occurredAt: { lte: occurredAt }, OR: [{ occurredAt: { lt: occurredAt } }, { id: { lt: id } }] };
}

export async function listEvents(
  { workspaceId }: Actor,
  { limit, cursor, ...filter }: EventFilter & PageQuery,
): Promise<Page<ApiEvent>> {
  const place = readCursor(cursor, cursorShape);
  const rows = await db().event.findMany({
    where: { AND: [await eventWhere(workspaceId, filter), place ? after(...place) : {}] },
    omit: HEAVY_COLUMNS,
    orderBy: NEWEST_FIRST,
    take: limit + 1,
  });
  const page = toPage(rows, limit, ({ occurredAt, id }) => [occurredAt.toISOString(), id]);
  return { ...page, data: await presentEvents(page.data) };
}

/** The position of the workspace's newest committed event. */
export async function lastPosition(workspaceId: string): Promise<number> {
  return Number((await db().eventSequence.findUnique({ where: { workspaceId } }))?.last ?? 0);
}

export async function countEvents(
  { workspaceId }: Actor,
  { max, ...filter }: EventFilter & { max: number },
): Promise<{ count: number; capped: boolean; position: number }> {
  // Read first, so that everything up to it is among what is counted.
  const position = await lastPosition(workspaceId);
  const count = await db().event.count({
    where: await eventWhere(workspaceId, filter),
    orderBy: NEWEST_FIRST,
    take: max + 1,
  });
  return { count: Math.min(count, max), capped: count > max, position };
}

export async function getEvent({ workspaceId }: Actor, id: string): Promise<ApiEventDetail> {
  const row = await db().event.findUnique({ where: { id, workspaceId } });
  const [event] = await presentWithPayloads(row ? [row] : []);
  if (!row || !event) throw notFound("event");
  const { messageId, connectionId, externalId } = row;
  const message = messageId
    ? await db().message.findUnique({ where: { id: messageId }, select: { id: true, note: true } })
    : null;
  const failedAck =
    event.providerAck === "failed" && connectionId && externalId
      ? await db().queueItem.findUnique({ where: { connectionId_externalId: { connectionId, externalId } } })
      : null;
  return {
    ...event,
    messageId: message?.id ?? null,
    arrivalNote: message?.note ?? null,
    providerAckError: failedAck?.lastError ?? null,
  };
}

import { z } from "zod";
import { notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import { atLeast } from "@/lib/shared/model/roles";
import { eventWhere } from "@/lib/core/events/filter";
import { kindOf } from "@/lib/delivery/channels/stored";
import type { Prisma } from "@/lib/generated/prisma/client";
import { INBOX, OWNERS, ROUTING_REASONS, type Routing } from "@/lib/shared/model/routing";
import { db } from "@/lib/infra/db/database";
import { HOUR } from "@/lib/shared/text/dates";
import {
  deliveryDetailSchema,
  deliverySchema,
  type ApiDelivery,
  type ApiDeliveryDetail,
  type DeliveryFilter,
  type Verdict,
} from "./schemas";

const CONTEXT = {
  event: { select: { provider: true, type: true, summary: true } },
  destination: { select: { name: true, kind: true, enabled: true, ownerId: true, heldUntil: true } },
} as const;

function nextAttemptOf(row: Prisma.DeliveryGetPayload<{ include: typeof CONTEXT }>): Date | null {
  if (row.status !== "pending") return null;
  const { heldUntil } = row.destination;
  return heldUntil && heldUntil > row.dueAt ? heldUntil : row.dueAt;
}

/** Ids begin with the time they were made, so a bound on them lets the list's own index find a date. */
function idNear(time: Date | undefined, slackMs: number): string | undefined {
  if (!time) return undefined;
  const ms = Math.min(Math.max(0, time.getTime() + slackMs), 2 ** 48 - 1);
  return `dlv_${ms.toString(16).padStart(12, "0")}`;
}

export async function listDeliveries(
  { workspaceId }: Actor,
  { limit, cursor, from, to, status, domain, q, ...filter }: DeliveryFilter & PageQuery,
): Promise<Page<ApiDelivery>> {
  const [before] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().delivery.findMany({
    where: {
      ...filter,
      ...(status === "retrying" ? { status: "pending", attemptCount: { gt: 0 } } : { status }),
      workspaceId,
      event: domain || q ? await eventWhere(workspaceId, { domain, q }) : undefined,
      id: { lt: before, gte: idNear(from, -HOUR), lte: idNear(to, HOUR) },
      createdAt: { gte: from, lte: to },
    },
    include: CONTEXT,
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  const deliveries = rows.map((row) => deliverySchema.parse({ ...row, nextAttemptAt: nextAttemptOf(row) }));
  return toPage(deliveries, limit, ({ id }) => [id]);
}

export async function getDelivery({ workspaceId, role }: Actor, id: string): Promise<ApiDeliveryDetail> {
  const row = await db().delivery.findUnique({
    where: { id, workspaceId },
    include: { ...CONTEXT, attempts: { orderBy: { at: "desc" }, take: 100 } },
  });
  if (!row) throw notFound("delivery");
  // A reply can quote the destination's URL in more spellings than can be hidden.
  const quotable = kindOf(row.destination).fields.some(({ type }) => type === "url") && !atLeast(role, "admin");
  const attempts = quotable ? row.attempts.map((attempt) => ({ ...attempt, reply: null })) : row.attempts;
  const [latest] = row.attempts;
  const holder = latest?.requestAttemptId
    ? await db().attempt.findUnique({ where: { id: latest.requestAttemptId } })
    : latest;
  return deliveryDetailSchema.parse({
    ...row,
    attempts,
    request: holder?.request ?? null,
    nextAttemptAt: nextAttemptOf(row),
  });
}

/** For the inbox and each of today's destinations, what was decided when the event arrived. */
export async function explainRouting({ workspaceId }: Actor, eventId: string): Promise<{ data: Verdict[] }> {
  const event = await db().event.findUnique({ where: { id: eventId, workspaceId }, select: { routing: true } });
  if (!event) throw notFound("event");
  const destinations = await db().destination.findMany({
    where: { workspaceId },
    select: { id: true, name: true, kind: true },
    orderBy: { id: "asc" },
  });
  const data = [{ id: INBOX, name: "Inbox", kind: null }, ...destinations].map(({ id, name, kind }) => {
    const reason = (event.routing as Routing)[id];
    const explanation = reason ? ROUTING_REASONS[reason] : "It was added after this event arrived.";
    return { destinationId: id, name, kind, reason: reason ?? "added_later", explanation };
  });
  if ((event.routing as Routing)[OWNERS]) {
    const explanation = "No destination could get this alert, so the owners get it by email if a mail server is set.";
    data.push({ destinationId: OWNERS, name: "Workspace owners", kind: "email", reason: "last_resort", explanation });
  }
  return { data };
}

import { z } from "zod";
import { notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import { decryptConfig, providerOf } from "@/lib/providers/config";
import type { MessageSource } from "@/lib/shared/model/events";
import type { Prisma } from "@/lib/generated/prisma/client";
import { decrypt } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { maskedBody } from "./masked-body";
import type { messageDetailReply, MessageFilter, messageReply } from "./schemas";

export function messageWhere({ workspaceId }: Actor, filter: MessageFilter): Prisma.MessageWhereInput {
  const { connectionId, status, source, uploadId, from, to } = filter;
  return { workspaceId, connectionId, status, source, batchId: uploadId, receivedAt: { gte: from, lte: to } };
}

function eventsWith(
  { workspaceId }: Actor,
  ids: string[],
): Promise<{ id: string; summary: string; severity: string }[]> {
  return db().event.findMany({
    where: { workspaceId, id: { in: ids } },
    select: { id: true, summary: true, severity: true },
    orderBy: { id: "asc" },
  });
}

export async function listMessages(
  actor: Actor,
  query: MessageFilter & PageQuery,
): Promise<Page<z.input<typeof messageReply>>> {
  const [before] = readCursor(query.cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().message.findMany({
    where: { ...messageWhere(actor, query), id: { lt: before } },
    omit: { body: true, headers: true },
    include: { connection: { select: { name: true, provider: true } } },
    orderBy: { id: "desc" },
    take: query.limit + 1,
  });
  const events = await eventsWith(
    actor,
    rows.flatMap(({ eventIds }) => eventIds[0] ?? []),
  );
  const summaries = new Map<string | undefined, string>(events.map(({ id, summary }) => [id, summary]));
  const messages = rows.map(({ connection, ...row }) => ({
    ...row,
    connectionName: connection.name,
    provider: connection.provider,
    summary: summaries.get(row.eventIds[0]) ?? null,
  }));
  return toPage(messages, query.limit, ({ id }) => [id]);
}

export async function getMessage(actor: Actor, id: string): Promise<z.input<typeof messageDetailReply>> {
  const message = await db().message.findUnique({
    where: { id, workspaceId: actor.workspaceId },
    include: { connection: true },
  });
  if (!message) throw notFound("message");
  const { connection } = message;
  const events = await eventsWith(actor, message.eventIds);
  const received = { source: message.source as MessageSource, body: decrypt(message.body) };
  return {
    ...message,
    connectionName: connection.name,
    provider: connection.provider,
    summary: events.find((event) => event.id === message.eventIds[0])?.summary ?? null,
    events,
    body: await maskedBody(providerOf(connection), decryptConfig(connection), received),
  };
}

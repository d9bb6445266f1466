import { z } from "zod";
import { notFound } from "@/lib/shared/errors";
import { readCursor, toPage, type Page } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import { atLeast } from "@/lib/shared/model/roles";
import { storedSecrets, withoutSecrets } from "@/lib/shared/forms/stored";
import type { Connection } from "@/lib/generated/prisma/client";
import { db, type Db } from "@/lib/infra/db/database";
import { clientOf, decryptConfig, providerOf } from "@/lib/providers/config";
import { loadHealth } from "./health";
import type { ApiConnection, Health } from "./schemas";
import { webhookUrlOf } from "@/lib/ingest/webhooks/webhook-url";

export async function findConnection(actor: Actor, id: string, tx: Db = db()): Promise<Connection> {
  const row = await tx.connection.findUnique({ where: { id, workspaceId: actor.workspaceId, deletedAt: null } });
  if (!row) throw notFound("connection");
  return row;
}

export function ifFuture(until: Date | null): Date | null {
  return until && until > new Date() ? until : null;
}

function present(actor: Actor, row: Connection, health: Health): ApiConnection {
  const { fields, webhook } = providerOf(row);
  const config = decryptConfig(row);
  return {
    ...row,
    config: withoutSecrets(fields, config),
    storedSecrets: storedSecrets(fields, config),
    hasApi: clientOf(row) !== null,
    webhookUrl: webhook && atLeast(actor.role, "admin") ? webhookUrlOf(row) : undefined,
    oldUrlUntil: ifFuture(row.previousTokenUntil),
    oldSecretsUntil: ifFuture(row.previousConfigUntil),
    historyImport: row.importBatchId ? { id: row.importBatchId, running: row.importRequested } : null,
    health,
  };
}

export async function getConnection(actor: Actor, id: string): Promise<ApiConnection> {
  const row = await findConnection(actor, id);
  const healthOf = await loadHealth(actor.workspaceId, [id]);
  return present(actor, row, healthOf(row));
}

export async function listConnections(actor: Actor, { limit, cursor }: PageQuery): Promise<Page<ApiConnection>> {
  const [after] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().connection.findMany({
    where: { workspaceId: actor.workspaceId, deletedAt: null, id: { gt: after } },
    orderBy: { id: "asc" },
    take: limit + 1,
  });
  const page = toPage(rows, limit, ({ id }) => [id]);
  const healthOf = await loadHealth(
    actor.workspaceId,
    page.data.map(({ id }) => id),
  );
  return { ...page, data: page.data.map((row) => present(actor, row, healthOf(row))) };
}

import { z } from "zod";
import { notFound } from "@/lib/api/errors";
import { readCursor, toPage, type Page } from "@/lib/api/paging";
import type { PageQuery } from "@/lib/api/schemas";
import type { Actor } from "@/lib/auth/actor";
import { atLeast } from "@/lib/auth/roles";
import { storedSecrets, withoutSecrets } from "@/lib/forms/stored";
import type { Connection } from "@/lib/generated/prisma/client";
import { unseal } from "@/lib/server/crypto";
import { db, type Db } from "@/lib/server/database";
import { settings } from "@/lib/server/settings";
import { configOf, providerOf } from "./config";
import type { ApiConnection } from "./shape";

export async function findConnection(actor: Actor, id: string, tx: Db = db()): Promise<Connection> {
  const row = await tx.connection.findUnique({ where: { id, workspaceId: actor.workspaceId, deletedAt: null } });
  if (!row) throw notFound("connection");
  return row;
}

export function webhookUrlOf(connection: Pick<Connection, "token">): string {
  return `${settings().appUrl}/api/hooks/${unseal(connection.token).toString()}`;
}

export function presentConnection(actor: Actor, row: Connection): ApiConnection {
  const { fields, webhook } = providerOf(row);
  const config = configOf(row);
  return {
    ...row,
    config: withoutSecrets(fields, config),
    storedSecrets: storedSecrets(fields, config),
    webhookUrl: webhook && atLeast(actor.role, "admin") ? webhookUrlOf(row) : undefined,
  };
}

export async function getConnection(actor: Actor, id: string): Promise<ApiConnection> {
  return presentConnection(actor, await findConnection(actor, id));
}

export async function listConnections(actor: Actor, { limit, cursor }: PageQuery): Promise<Page<ApiConnection>> {
  const [after] = readCursor(cursor, z.tuple([z.string()])) ?? [];
  const rows = await db().connection.findMany({
    where: { workspaceId: actor.workspaceId, deletedAt: null, id: { gt: after } },
    orderBy: { id: "asc" },
    take: limit + 1,
  });
  const page = toPage(rows, limit, ({ id }) => [id]);
  return { ...page, data: page.data.map((row) => presentConnection(actor, row)) };
}

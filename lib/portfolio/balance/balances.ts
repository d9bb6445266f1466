import type { Actor } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import { countAttempt } from "@/lib/auth/rate-limits";
import type { Balance, Connection } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction } from "@/lib/infra/db/transaction";
import { findConnection } from "@/lib/ingest/connections/read";
import { clientOf, providerOf } from "@/lib/providers/config";
import { providers } from "@/lib/providers/registry";
import { ApiError } from "@/lib/shared/errors";
import { PROVIDER_IDS, SENDER_NAMES } from "@/lib/shared/model/providers";
import { LEVELS } from "./alert";
import type { ApiBalance } from "./schemas";

export const PROVIDERS_WITH_BALANCE = PROVIDER_IDS.filter((id) => providers[id].balance);

function statusOf(connection: Connection, balance: Balance | null): string {
  if (!providerOf(connection).balance) return "unsupported";
  if (!clientOf(connection)?.billing) return "no_credentials";
  if (balance?.kind !== "prepaid") return balance?.kind ?? "unread";
  return balance.level === LEVELS.enough ? "enough" : "low";
}

function present(connection: Connection, balance: Balance | null): ApiBalance {
  const status = statusOf(connection, balance);
  const shown = status === "no_credentials" ? null : balance;
  return {
    connectionId: connection.id,
    connectionName: connection.name,
    provider: connection.provider,
    status,
    available: shown?.available ?? null,
    currency: shown?.currency ?? null,
    floor: balance?.floor ?? null,
    forecast: shown?.forecast ?? null,
    readAt: shown?.readAt ?? null,
    reading: Boolean(shown?.requestedAt) && !connection.paused,
    lastError: shown?.lastError ?? null,
  };
}

export async function getBalance(actor: Actor, connectionId: string): Promise<ApiBalance> {
  const connection = await findConnection(actor, connectionId);
  return present(connection, await db().balance.findUnique({ where: { connectionId } }));
}

export async function listBalances({ workspaceId }: Actor): Promise<{ data: ApiBalance[] }> {
  const connections = await db().connection.findMany({
    where: { workspaceId, provider: { in: PROVIDERS_WITH_BALANCE }, deletedAt: null },
    include: { balance: true },
    orderBy: { id: "asc" },
  });
  return { data: connections.map((connection) => present(connection, connection.balance)) };
}

async function findWithBalance(actor: Actor, connectionId: string): Promise<Connection> {
  const connection = await findConnection(actor, connectionId);
  const { id, balance } = providerOf(connection);
  if (!balance) throw new ApiError("conflict", `Herald cannot read a balance at ${SENDER_NAMES[id]}.`);
  return connection;
}

export async function requestBalance(actor: Actor, connectionId: string): Promise<ApiBalance> {
  const connection = await findWithBalance(actor, connectionId);
  if (!clientOf(connection)?.billing)
    throw new ApiError("conflict", "This connection has no API credentials. Add them in its settings first.");
  if (connection.paused) throw new ApiError("conflict", "This connection is paused. Resume it first.");
  await countAttempt(["checks", connectionId]);
  const request = { requestedAt: new Date() };
  await db().balance.upsert({ where: { connectionId }, create: { connectionId, ...request }, update: request });
  await signal("connections", actor.workspaceId);
  return getBalance(actor, connectionId);
}

/** The balance is read again, so that the new floor is compared with a current figure. */
export async function setBalanceFloor(actor: Actor, connectionId: string, floor: number | null): Promise<ApiBalance> {
  const { name } = await findWithBalance(actor, connectionId);
  const change = { floor, requestedAt: new Date() };
  await inTransaction(async (tx) => {
    await tx.balance.upsert({ where: { connectionId }, create: { connectionId, ...change }, update: change });
    const subject = `the minimum balance of the connection “${name}”`;
    const summary = floor === null ? `Removed ${subject}` : `Set ${subject} to ${floor.toLocaleString("en")}`;
    await audit(tx, actor, "connection.updated", summary, connectionId);
    signal("connections", actor.workspaceId, tx);
  });
  return getBalance(actor, connectionId);
}

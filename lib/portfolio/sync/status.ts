import { ApiError } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import type { Connection } from "@/lib/generated/prisma/client";
import { findConnection } from "@/lib/ingest/connections/read";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { nextSyncAt, obstacleOf } from "./schedule";
import type { SyncState } from "./schemas";

const REFUSALS = {
  unsupported: "This provider has no domain list to sync.",
  no_credentials: "This connection has no API credentials. Add them in its settings to sync its domains.",
  paused: "This connection is paused. Resume it to sync its domains.",
};

export async function getSync(actor: Actor, connectionId: string): Promise<SyncState> {
  const connection = await findConnection(actor, connectionId);
  const sync = await db().domainSync.findUnique({ where: { connectionId } });
  const obstacle = obstacleOf(connection);
  const last = sync?.lastSuccessAt ? { ...sync, at: sync.lastSuccessAt } : null;
  const rest = { last, progress: null, lastError: sync?.lastError ?? null, nextAt: null };
  if (obstacle) return { ...rest, status: obstacle };
  if (sync?.phase) return { ...rest, status: "running", progress: { ...sync, phase: sync.phase } };
  if (sync?.requested) return { ...rest, status: "queued" };
  const nextAt = nextSyncAt({ ...connection, domainSync: sync });
  return { ...rest, status: rest.lastError ? "failing" : "idle", nextAt };
}

export async function queueSync({ id: connectionId, workspaceId }: Connection): Promise<void> {
  const request = { requested: true };
  await db().domainSync.upsert({ where: { connectionId }, create: { connectionId, ...request }, update: request });
  await signal("connections", workspaceId);
}

export async function requestSync(actor: Actor, connectionId: string): Promise<SyncState> {
  const connection = await findConnection(actor, connectionId);
  const obstacle = obstacleOf(connection);
  if (obstacle) throw new ApiError("conflict", REFUSALS[obstacle]);
  await queueSync(connection);
  return getSync(actor, connectionId);
}

import { clientOf, providerOf } from "@/lib/providers/config";
import type { Connection, DomainSync } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { DAY, MINUTE } from "@/lib/shared/text/dates";

export type Synced = Connection & { domainSync: DomainSync | null };

/** Time for a new connection's set-up to be finished, and for its first events to come in. */
const FIRST_DELAY = 2 * MINUTE;
const FIRST_RETRY = 15 * MINUTE;

/** Why a connection cannot be synced, if so. */
export function obstacleOf(connection: Connection): "unsupported" | "no_credentials" | "paused" | undefined {
  if (!providerOf(connection).capabilities.includes("domainList")) return "unsupported";
  if (!clientOf(connection)?.listDomains) return "no_credentials";
  return connection.paused ? "paused" : undefined;
}

export function nextSyncAt({ domainSync: sync, changedAt }: Synced): Date {
  if (!sync) return new Date(changedAt.getTime() + FIRST_DELAY);
  const mayBeFixed = sync.failures > 0 && sync.startedAt !== null && changedAt > sync.startedAt;
  return mayBeFixed ? changedAt : sync.nextAt;
}

/** A whole list is a heavy call, so it is retried far more slowly than a poll. */
export function retryMs(failures: number, retryAfterMs: number = 0): number {
  return Math.min(Math.max(FIRST_RETRY * 2 ** (failures - 1), retryAfterMs), DAY);
}

/** Whether messages received up to `before` have yet to become events. One that waits for a name does not count. */
export async function hasUnread(connectionId: string, before: Date): Promise<boolean> {
  const where = { connectionId, status: "pending", lookups: 0, receivedAt: { lte: before } };
  return (await db().message.findFirst({ where, select: { id: true } })) !== null;
}

export async function isDue(connection: Synced, now: Date): Promise<boolean> {
  const sync = connection.domainSync;
  if ((!sync?.requested && nextSyncAt(connection) > now) || obstacleOf(connection)) return false;
  if (sync) return true;
  // The queue goes first, or the list would report as differences what its events are about to explain.
  const polled = !clientOf(connection)?.queue || connection.lastSuccessAt !== null;
  return polled && !connection.importRequested && !(await hasUnread(connection.id, now));
}

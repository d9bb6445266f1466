import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { log } from "@/lib/infra/runtime/log";
import { Interrupted } from "@/lib/ingest/polling/poll-run";
import { retryMs } from "@/lib/portfolio/sync/schedule";
import { clientOf } from "@/lib/providers/config";
import { ProviderError } from "@/lib/providers/errors";
import { DAY, HOUR, MINUTE } from "@/lib/shared/text/dates";
import { storable } from "@/lib/shared/text/strings";
import { PROVIDERS_WITH_BALANCE } from "./balances";
import { refreshBalance } from "./refresh";

const INCLUDE = { balance: true, domainSync: { select: { lastSuccessAt: true } } } as const;
type Candidate = Prisma.ConnectionGetPayload<{ include: typeof INCLUDE }>;

/** The daily sync normally comes first. This keeps the balance watched while syncs fail. */
const LONGEST_GAP = DAY + HOUR;

/** After each sync, which brings up to date the domains that are due. */
function isDue({ balance, domainSync }: Candidate, now: number): boolean {
  const syncedAt = domainSync?.lastSuccessAt;
  if (balance?.requestedAt) return true;
  if (!balance?.triedAt) return Boolean(syncedAt);
  const wait = balance.failures > 0 ? retryMs(balance.failures) : LONGEST_GAP;
  return (syncedAt ?? balance.triedAt) > balance.triedAt || now - balance.triedAt.getTime() >= wait;
}

async function dueConnections(id?: string): Promise<Candidate[]> {
  const where = { id, provider: { in: PROVIDERS_WITH_BALANCE }, paused: false, deletedAt: null };
  const connections = await db().connection.findMany({ where, include: INCLUDE });
  return connections.filter((connection) => isDue(connection, Date.now()) && clientOf(connection)?.billing);
}

/** Gives whether a reading was due and came to an end. */
async function readBalance(connectionId: string, ended: AbortSignal): Promise<boolean> {
  // Asked again under the lease, as another process may just have done it.
  const [connection] = await dueConnections(connectionId);
  const billing = connection && clientOf(connection)?.billing;
  if (!connection || !billing) return false;
  const [where, now] = [{ connectionId }, new Date()];
  const before = await db().balance.upsert({ where, create: where, update: { connectionId } });
  try {
    await refreshBalance({ connection, ended }, billing, before, now);
  } catch (err) {
    if (err instanceof Interrupted) return false;
    const known = err instanceof ProviderError;
    log[known ? "warn" : "error"]({ err, connectionId }, "A balance could not be read, and will be tried again");
    const lastError = known ? storable(err.message) : "Herald could not read the balance. Its log has the cause.";
    await db().balance.updateMany({ where, data: { lastError, failures: { increment: 1 } } });
  }
  // Only now, so that a reading which is cut off starts again. A request made meanwhile stays, and gets another.
  await db().balance.updateMany({ where, data: { triedAt: now } });
  await db().balance.updateMany({ where: { ...where, requestedAt: before.requestedAt }, data: { requestedAt: null } });
  await signal("connections", connection.workspaceId);
  return true;
}

export const readBalances: Task = {
  name: "read balances",
  everyMs: MINUTE,
  wakeOn: ["connections"],
  async run({ spawn, stopping }) {
    for (const { id } of await dueConnections()) {
      spawn(id, () =>
        withLease(`balance ${id}`, async (lost) => {
          const ended = AbortSignal.any([stopping, lost]);
          for (let again = true; again && !ended.aborted;) again = await readBalance(id, ended);
        }),
      );
    }
  },
};

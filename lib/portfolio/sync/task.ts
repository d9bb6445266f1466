import { reviewAfterSync } from "@/lib/core/problems/review.sql";
import type { DomainSync } from "@/lib/generated/prisma/client";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { Interrupted } from "@/lib/ingest/polling/poll-run";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { SECOND } from "@/lib/shared/text/dates";
import { dropListed } from "./list.sql";
import { failed, succeeded } from "./outcome";
import { syncDomains } from "./run";
import { isDue, type Synced } from "./schedule";

/** Syncs at once in one process, so that they leave database connections for receiving. */
const SLOTS = ["first", "second", "third"];
const LISTING = PROVIDER_IDS.filter((id) => providers[id].capabilities.includes("domainList"));

async function dueConnections(id?: string): Promise<Synced[]> {
  const now = new Date();
  const waiting = { requested: false, failures: 0, nextAt: { gt: now } };
  const connections = await db().connection.findMany({
    where: { id, provider: { in: LISTING }, paused: false, deletedAt: null, domainSync: { isNot: waiting } },
    include: { domainSync: true },
  });
  const due: Synced[] = [];
  for (const connection of connections) if (await isDue(connection, now)) due.push(connection);
  return due;
}

async function syncConnection(connectionId: string, ended: AbortSignal): Promise<void> {
  // Asked again under the lease, as another process may just have done it.
  const [connection] = await dueConnections(connectionId);
  if (!connection) return;
  const startedAt = new Date();
  const start = { requested: false, nextAt: startedAt, startedAt, phase: "reading", done: 0, total: null };
  const where = { connectionId };
  const sync = await db().domainSync.upsert({ where, create: { ...where, ...start }, update: start });
  await signal("connections", connection.workspaceId);
  const run = { connection, ended, startedAt, first: sync.lastSuccessAt === null };
  let outcome: Partial<DomainSync>;
  try {
    outcome = await succeeded(run, sync, await syncDomains(run));
  } catch (error) {
    // The lease may be lost, and the list in the table another process's by now.
    if (ended.aborted) return;
    outcome = error instanceof Interrupted ? {} : await failed(run, sync, error);
  }
  await dropListed(connectionId);
  await db().domainSync.updateMany({ where, data: { ...outcome, phase: null } });
  if (outcome.lastSuccessAt) await reviewAfterSync(connection.workspaceId, connectionId);
  await signal("connections", connection.workspaceId);
}

export const syncDomainLists: Task = {
  name: "sync domain lists",
  everyMs: 5 * SECOND,
  wakeOn: ["connections"],
  async run({ spawn, stopping }) {
    const due = await dueConnections();
    if (due.length === 0) return;
    for (const slot of SLOTS) {
      spawn(slot, async () => {
        for (let next = due.shift(); next && !stopping.aborted; next = due.shift()) {
          const { id } = next;
          await withLease(`sync ${id}`, (lost) => syncConnection(id, AbortSignal.any([stopping, lost])));
        }
      });
    }
  },
};

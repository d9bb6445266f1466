import { forgetConnection } from "@/lib/core/state/forget-connection.sql";
import type { Connection } from "@/lib/generated/prisma/client";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { callProvider, pollLeaseName } from "@/lib/ingest/polling/poll-run";
import { ProviderError } from "@/lib/providers/errors";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { log } from "@/lib/infra/runtime/log";
import { signal } from "@/lib/infra/db/signals";
import { SECOND } from "@/lib/shared/text/dates";
import { updateWithAudit } from "./audited-update";
import type { Actor } from "@/lib/auth/actor";
import type { HistoryChoice } from "@/lib/shared/model/connections";
import { resumeMessages } from "@/lib/ingest/pipeline/resume";
import { clientOf } from "@/lib/providers/config";
import { deleteEventKeys, deleteRows } from "./delete.sql";
import { unregisterWebhook } from "./registration";

/** Polls and webhooks stop at once. The rest is left to `cleanUpConnections`. */
export async function deleteConnection(actor: Actor, id: string, history: HistoryChoice): Promise<{ ok: true }> {
  await updateWithAudit(actor, id, ({ name }) => ({
    data: { deletedAt: new Date(), cleanUp: history },
    action: "deleted",
    summary: `Deleted the connection “${name}” and ${history === "keep" ? "kept" : "removed"} its history`,
  }));
  return { ok: true };
}

/** Unregisters Herald's webhook, if the provider answers, and then erases the credentials. */
async function disconnect(connection: Connection, ended: AbortSignal): Promise<void> {
  const { id } = connection;
  const webhooks = clientOf(connection)?.webhooks;
  try {
    // A webhook that cannot be seen is left alone: it may be that of Herald's successor by now.
    if (webhooks)
      await callProvider({ connection, ended }, async () =>
        unregisterWebhook(connection, webhooks, (await webhooks.list()) ?? []),
      );
  } catch (err) {
    if (!(err instanceof ProviderError)) throw err;
    log.warn({ err, connectionId: id }, "A deleted connection's webhook could not be removed at the provider");
  }
  // With no secrets left to check them by, these could never be verified.
  await deleteRows("Message", id, ended, "status = 'rejected'");
  await db().connection.update({
    where: { id },
    data: { config: encryptJson({}), previousConfig: null, previousConfigUntil: null },
  });
}

async function releaseDomains(id: string, keepHistory: boolean): Promise<void> {
  await inTransaction((tx) => forgetConnection(tx, id, { keepHistory }));
}

async function keepHistory({ id }: Connection, ended: AbortSignal): Promise<void> {
  // These stay on the provider's queue, so their events must not show an ACK as still to come.
  await deleteRows("QueueItem", id, ended, "state <> 'done'");
  await releaseDomains(id, true);
}

async function removeHistory({ id }: Connection, ended: AbortSignal): Promise<void> {
  await deleteRows("Message", id, ended);
  await releaseDomains(id, false);
  await deleteEventKeys(id);
  for (const table of [
    "Event",
    "EventCount",
    "QueueItem",
    "TypeSeen",
    "DomainRef",
    "MessageBatch",
    "SearchWord",
  ] as const)
    await deleteRows(table, id, ended);
}

/** Every step is safe to repeat, so after a crash it simply starts again. */
async function cleanUp(id: string, ended: AbortSignal): Promise<void> {
  const connection = await db().connection.findUnique({ where: { id, cleanUp: { not: null } } });
  if (!connection) return;
  const keep = connection.cleanUp === "keep";
  // What was received is part of the history, and reading it may still need the provider's API.
  if (keep && (await db().message.findFirst({ where: { connectionId: id, status: "pending" }, select: { id: true } })))
    return resumeMessages(connection);
  await disconnect(connection, ended);
  await (keep ? keepHistory : removeHistory)(connection, ended);
  await db().connection.update({ where: { id }, data: { cleanUp: null } });
  for (const topic of ["events", "messages", "deliveries"] as const) await signal(topic, connection.workspaceId);
}

export const cleanUpConnections: Task = {
  name: "clean up connections",
  everyMs: 2 * SECOND,
  wakeOn: ["connections"],
  async run({ spawn, stopping }) {
    for (const { id } of await db().connection.findMany({ where: { cleanUp: { not: null } }, select: { id: true } }))
      spawn(id, () =>
        // The poller's lease, so that a poll under way has ended first.
        withLease(pollLeaseName(id), (lost) =>
          cleanUp(id, AbortSignal.any([stopping, lost])).catch((error: unknown) => {
            if (!stopping.aborted) throw error;
          }),
        ),
      );
  },
};

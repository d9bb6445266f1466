import { ApiError } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import type { Connection } from "@/lib/generated/prisma/client";
import { openBatch } from "@/lib/ingest/pipeline/batches";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { updateWithAudit } from "@/lib/ingest/connections/audited-update";
import { clientOf, providerOf } from "@/lib/providers/config";
import { findConnection, getConnection, ifFuture } from "@/lib/ingest/connections/read";
import type { ApiConnection } from "@/lib/ingest/connections/schemas";
import { clearTries } from "@/lib/infra/jobs/tries.sql";
import { pollLeaseName } from "./poll-run";

async function findUnpaused(actor: Actor, id: string): Promise<Connection> {
  const connection = await findConnection(actor, id);
  if (connection.paused) throw new ApiError("conflict", "This connection is paused. Resume it first.");
  return connection;
}

/** A person may cut any back-off short, except one that the provider asked for. */
export function rateLimitedUntil({ failure, nextPollAt }: Connection): Date | null {
  return failure === "rate_limit" ? ifFuture(nextPollAt) : null;
}

export async function requestPoll(actor: Actor, id: string): Promise<{ ok: true; heldUntil: Date | null }> {
  const heldUntil = rateLimitedUntil(await findUnpaused(actor, id));
  if (!heldUntil) {
    // A person who has given Herald more memory need not wait for the end of a crash guard's delay.
    await clearTries([pollLeaseName(id)]);
    await db().connection.update({ where: { id }, data: { pollRequested: true } });
    await signal("connections", actor.workspaceId);
  }
  return { ok: true, heldUntil };
}

/** Asks the next poll to import the events that were acknowledged at the provider earlier. */
export async function requestImport(actor: Actor, id: string): Promise<ApiConnection> {
  const connection = await findUnpaused(actor, id);
  if (!clientOf(connection)?.queue?.acknowledged) {
    const name = SENDER_NAMES[providerOf(connection).id];
    throw new ApiError("conflict", `${name} has no list of past events. Upload them from files instead.`);
  }
  if (!connection.importRequested) {
    const importBatchId = await openBatch(connection, "the acknowledged history");
    await updateWithAudit(actor, id, (current) => ({
      data: current.importRequested
        ? {}
        : { importBatchId, importRequested: true, pollRequested: !rateLimitedUntil(current) },
      action: "history_requested",
      summary: `Started importing the history of the connection “${current.name}”`,
    }));
  }
  return getConnection(actor, id);
}

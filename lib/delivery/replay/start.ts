import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { retryNow } from "@/lib/delivery/queue/pending";
import { maySendTo } from "@/lib/shared/model/destination-access";
import { findSendable } from "@/lib/delivery/destinations/read";
import { lastPosition } from "@/lib/core/events/read";
import type { Destination, Prisma, Replay } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { log } from "@/lib/infra/runtime/log";
import { signal } from "@/lib/infra/db/signals";
import { plural } from "@/lib/shared/text/strings";
import { BATCH_EVENTS, feedBatch } from "./feed";
import { countSelected, nextSelected, pairWithDestinations, type Plan } from "./select";
import type { RecoverReply, RecoverRequest, ReplayReply, ReplayRequest } from "./schemas";

async function destinationsFor(actor: Actor, ids: string[] | undefined): Promise<Destination[]> {
  if (ids) return Promise.all([...new Set(ids)].map((id) => findSendable(actor, id)));
  const where = { workspaceId: actor.workspaceId, enabled: true };
  return (await db().destination.findMany({ where, orderBy: { id: "asc" } })).filter((one) => maySendTo(actor, one));
}

async function countByDestination(plan: Plan, count: number): Promise<ReplayReply["destinations"]> {
  if (count > BATCH_EVENTS) return plan.destinationIds.map((id) => ({ id, count: plan.usual ? null : count }));
  const shares = new Map(plan.destinationIds.map((id) => [id, 0]));
  for (const { destinationId } of await pairWithDestinations(plan, await nextSelected(plan, BATCH_EVENTS)))
    shares.set(destinationId, (shares.get(destinationId) ?? 0) + 1);
  return [...shares].flatMap(([id, share]) => (share > 0 ? { id, count: share } : []));
}

function createReplay(tx: Transaction, actor: Actor, plan: Plan, count: number): Promise<Replay> {
  const selection = plan.selection as Prisma.InputJsonObject;
  return tx.replay.create({ data: { ...plan, selection, id: newId("rpl"), requestedBy: actor.name, count } });
}

/** The first batch is queued before the answer, so a small replay is complete by then. A worker does the rest. */
async function begin(replay: Replay): Promise<void> {
  await feedBatch(replay).catch((err: unknown) =>
    log.warn({ err, replayId: replay.id }, "A replay could not start at once, and is left to the worker"),
  );
  await signal("replays", replay.workspaceId);
}

export async function replayEvents(
  actor: Actor,
  { destinationIds, dryRun, upTo, ...selection }: ReplayRequest,
): Promise<ReplayReply> {
  const { workspaceId } = actor;
  const candidates = await destinationsFor(actor, destinationIds);
  const position = Math.min(upTo ?? Infinity, await lastPosition(workspaceId));
  const usual = destinationIds === undefined;
  const plan = {
    workspaceId,
    selection,
    usual,
    missedSince: null,
    upTo: position,
    destinationIds: candidates.map(({ id }) => id),
  };
  const count = await countSelected(plan);
  const destinations = await countByDestination(plan, count);
  if (dryRun || destinations.length === 0) return { count, position, destinations, replayId: null };

  const replay = await inTransaction(async (tx) => {
    const created = await createReplay(tx, actor, { ...plan, destinationIds: destinations.map(({ id }) => id) }, count);
    const where = usual ? "the usual destinations" : candidates.map(({ name }) => `“${name}”`).join(", ");
    await audit(tx, actor, "replay.started", `Replayed ${plural(count, "event")} to ${where}`, created.id);
    return created;
  });
  await begin(replay);
  return { count, position, destinations, replayId: replay.id };
}

/** Sends a destination what it missed, and ends the wait of its retries. */
export async function recoverDestination(
  actor: Actor,
  id: string,
  { since = new Date(0), dryRun }: RecoverRequest,
): Promise<RecoverReply> {
  const { workspaceId } = actor;
  const { name } = await findSendable(actor, id);
  const upTo = await lastPosition(workspaceId);
  const plan = { workspaceId, selection: { filter: {} }, usual: false, missedSince: since, upTo, destinationIds: [id] };
  const count = await countSelected(plan);
  const retrying = await db().delivery.count({
    where: { destinationId: id, status: "pending", attemptCount: { gt: 0 } },
  });
  if (dryRun || count + retrying === 0) return { count, retrying, replayId: null };

  const replay = await inTransaction(async (tx) => {
    await retryNow(tx, workspaceId, { id });
    await audit(tx, actor, "destination.recovered", `Recovered ${plural(count + retrying, "event")} for “${name}”`, id);
    return count > 0 ? createReplay(tx, actor, plan, count) : undefined;
  });
  if (replay) await begin(replay);
  return { count, retrying, replayId: replay?.id ?? null };
}

import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { providerOf } from "@/lib/providers/config";
import type { EventDraft } from "@/lib/core/events/draft";
import { recordEvents } from "@/lib/core/events/record";
import type { TaskContext } from "@/lib/infra/jobs/task";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { log } from "@/lib/infra/runtime/log";
import { signal } from "@/lib/infra/db/signals";
import { storable } from "@/lib/shared/text/strings";
import {
  claimMessages,
  loadConnections,
  postponeMessages,
  settleMessages,
  type Claim,
  type ClaimedMessage,
  type Settlement,
} from "./claim.sql";
import { lookUpRefs } from "./look-up-names";
import { interpret } from "./interpret";
import { resolveNames, type ReadMessage } from "./resolve-names";

/** Resuming a connection makes its messages due at once; this is only how often they are looked at meanwhile. */
const PAUSED_SECONDS = 600;
const LOOKUP_SECONDS = 10;
const EVENT_IDS_KEPT = 100;
/** Messages read before waiting requests get the thread again. */
const YIELD_EVERY = 20;

function draftsOf({ message, connection, events }: ReadMessage): EventDraft[] {
  return events.map(({ event }) => ({
    ...event,
    workspaceId: message.workspaceId,
    connectionId: connection.id,
    provider: connection.provider,
    source: message.source,
    messageId: message.id,
    occurredAt: event.occurredAt ?? message.sentAt ?? message.receivedAt,
    receivedAt: message.receivedAt,
    history: message.history && message.reprocess !== "notify",
    awaitsPerson: message.queued && connection.ackMode === "manual",
    reprocess: message.reprocess ?? undefined,
  }));
}

async function record(tx: Transaction, batch: readonly ReadMessage[]): Promise<void> {
  const results = await recordEvents(tx, batch.flatMap(draftsOf));
  const settlements = batch.map(({ message, events, failedCount, cause }): Settlement => {
    const own = results.splice(0, events.length);
    const repeatCount = own.filter(({ outcome }) => outcome === "repeat").length;
    const eventIds = [...new Set(own.map(({ id }) => id))].slice(0, EVENT_IDS_KEPT);
    return {
      id: message.id,
      source: message.source,
      cause: cause && storable(cause),
      eventIds,
      newCount: own.length - repeatCount,
      repeatCount,
      failedCount,
    };
  });
  settleMessages(tx, settlements);
  for (const workspaceId of new Set(batch.map(({ message }) => message.workspaceId)))
    signal("messages", workspaceId, tx);
}

/** Turns messages into events, and gives those that have to wait for a domain's name. */
async function processClaimed(
  tx: Transaction,
  messages: readonly ClaimedMessage[],
  { running }: TaskContext,
): Promise<ReadMessage[]> {
  const connections = await loadConnections(tx, messages);
  const postponed: string[] = [];
  const batch: ReadMessage[] = [];
  for (const [index, message] of messages.entries()) {
    if ((index + 1) % YIELD_EVERY === 0) await yieldToEventLoop();
    const connection = connections.get(message.connectionId);
    // Pausing postpones what the provider sends, but not what a person asks for.
    const paused = connection?.paused && !connection.deletedAt && message.source !== "upload" && !message.reprocess;
    if (!connection || paused) postponed.push(message.id);
    else batch.push({ ...(await interpret(providerOf(connection), message)), message, connection, wanted: [] });
  }
  await postponeMessages(tx, postponed, PAUSED_SECONDS);
  await resolveNames(tx, batch);
  const waiting = batch.filter(({ wanted }) => wanted.length > 0);
  for (const queued of [true, false]) {
    // Waiting behind other look-ups does not count as a try.
    const ids = waiting.filter(({ connection }) => running(connection.id) === queued).map(({ message }) => message.id);
    await postponeMessages(tx, ids, LOOKUP_SECONDS, queued ? 0 : 1);
  }
  await record(
    tx,
    batch.filter(({ wanted }) => wanted.length === 0),
  );
  return waiting;
}

/** Look-ups run beside processing and apart for each connection, so that a slow provider delays no other. */
function startLookUps(waiting: readonly ReadMessage[], { spawn, stopping, wake }: TaskContext): void {
  const byConnection = new Map<string, Map<string, string[]>>();
  for (const { connection, message, wanted } of waiting) {
    const refs = byConnection.get(connection.id) ?? new Map<string, string[]>();
    byConnection.set(connection.id, refs);
    for (const ref of wanted) refs.set(ref, [...(refs.get(ref) ?? []), message.id]);
  }
  for (const [connectionId, refs] of byConnection)
    spawn(connectionId, () => lookUpRefs(connectionId, refs, stopping, wake));
}

/**
 * PostgreSQL's error codes (SQLSTATE) that blame the data, so that a retry would fail in the same way:
 * class 21, one statement changes a row twice; class 22, a value that its column cannot take; 23502, a missing value;
 * 23505, a duplicate key; class 54, a limit such as the size of an index entry. Any other code means that the database
 * is away, full or busy, or that another transaction came first, and the batch is simply tried again.
 */
const DATA_ERROR_CODES = /^(21|22|2350[25]|54)/;

function isPermanentError(error: unknown): boolean {
  const code = error instanceof Error && "code" in error ? String(error.code) : undefined;
  return code ? DATA_ERROR_CODES.test(code) : error instanceof TypeError || error instanceof RangeError;
}

async function quarantine(id: string, err: unknown): Promise<void> {
  log.error({ err, messageId: id }, "A message's events could not be stored");
  const cause = "Its events could not be stored, and Herald's log has the cause. Reprocess it after an upgrade.";
  await inTransaction(async (tx) => {
    const claimed = await claimMessages(tx, { limit: 1, only: id });
    settleMessages(
      tx,
      claimed.map(({ source }) => ({ id, source, cause, eventIds: [], newCount: 0, repeatCount: 0, failedCount: 1 })),
    );
  });
}

/**
 * Processes one batch in one transaction, and says whether there was any. `onSent` is called when only PostgreSQL has
 * work left on a full batch.
 */
export async function processBatch(context: TaskContext, claim: Claim, onSent?: () => void): Promise<boolean> {
  let claimed: ClaimedMessage[] = [];
  try {
    const waiting = await inTransaction(async (tx) => {
      claimed = await claimMessages(tx, claim);
      const unnamed = claimed.length > 0 ? await processClaimed(tx, claimed, context) : [];
      // Look-ups start after the commit, and the next batch has to see that they run.
      if (claimed.length === claim.limit && unnamed.length === 0) onSent?.();
      return unnamed;
    });
    startLookUps(waiting, context);
  } catch (error) {
    if (!isPermanentError(error) || claimed.length === 0) throw error;
    if (claim.only) await quarantine(claim.only, error);
    // One by one, so that the message at fault holds up no other.
    else for (const { id } of claimed) await processBatch(context, { limit: 1, only: id });
  }
  return claimed.length > 0;
}

import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import type { TaskContext } from "@/lib/infra/jobs/task";
import { clearTries, countTries, queueClearTries } from "@/lib/infra/jobs/tries.sql";
import { log } from "@/lib/infra/runtime/log";
import { inTimeSlices } from "@/lib/infra/runtime/time-slice";
import { claimMessages, loadConnections, postponeMessages, type Claim, type ClaimedMessage } from "./claim.sql";
import { interpret } from "./interpret";
import { lookUpRefs } from "./look-up-names";
import { isPermanentError, MAX_CRASHES, quarantine, QUARANTINE_CAUSES } from "./quarantine";
import { recordMessages } from "./record-messages";
import { resolveNames, type ReadMessage } from "./resolve-names";

/** Resuming a connection makes its messages due at once; this is only how often they are looked at meanwhile. */
const PAUSED_SECONDS = 600;
const LOOKUP_SECONDS = 10;
/** A transaction takes events until they and the domains that they name number this many. */
export const BATCH_WEIGHT = 2000;

/**
 * Reads messages until the batch is heavy enough, even in the middle of one. What is left stays pending for the next.
 * `paused` has the ids of the messages whose connection is paused.
 */
async function readBatch(
  tx: Transaction,
  messages: readonly ClaimedMessage[],
): Promise<{ batch: ReadMessage[]; paused: string[] }> {
  const connections = await loadConnections(tx, messages);
  const paused: string[] = [];
  const batch: ReadMessage[] = [];
  let weight = 0;
  for await (const message of inTimeSlices(messages)) {
    if (weight >= BATCH_WEIGHT) break;
    const connection = connections.get(message.connectionId);
    // Pausing postpones what the provider sends, but not what a person asks for.
    const requested = message.source === "upload" || message.reprocess;
    if (!connection || (connection.paused && !connection.deletedAt && !requested)) {
      paused.push(message.id);
      continue;
    }
    const reading = await interpret(connection, message);
    const remaining = reading.events.slice(message.eventsDone);
    const events: typeof remaining = [];
    for (const item of remaining) {
      events.push(item);
      weight += 1 + item.event.domains.length;
      if (weight >= BATCH_WEIGHT) break;
    }
    batch.push({ ...reading, events, unfinished: events.length < remaining.length, message, connection, wanted: [] });
  }
  return { batch, paused };
}

/** Turns messages into events, and gives those that have to wait for a domain's name. */
async function processClaimed(
  tx: Transaction,
  messages: readonly ClaimedMessage[],
  { running }: TaskContext,
): Promise<ReadMessage[]> {
  const { batch, paused } = await readBatch(tx, messages);
  await postponeMessages(tx, paused, PAUSED_SECONDS);
  await resolveNames(tx, batch);
  const waiting = batch.filter(({ wanted }) => wanted.length > 0);
  for (const queued of [true, false]) {
    // Waiting behind other look-ups does not count as a try.
    const ids = waiting.filter(({ connection }) => running(connection.id) === queued).map(({ message }) => message.id);
    await postponeMessages(tx, ids, LOOKUP_SECONDS, queued ? 0 : 1);
  }
  await recordMessages(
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

/** Gives each message a transaction of its own, so that the one at fault shows, and delays no other. */
async function processOneByOne(context: TaskContext, messages: readonly ClaimedMessage[]): Promise<void> {
  for (const { id, crashes } of messages) {
    if (context.stopping.aborted) return;
    if (crashes < MAX_CRASHES) await processBatch(context, { limit: 1, only: id });
    else {
      log.error({ messageId: id, crashes }, "A message was quarantined, as Herald kept stopping while reading it");
      await quarantine(id, QUARANTINE_CAUSES.crashes);
    }
  }
}

/**
 * Processes one batch in one transaction, and says whether there was any. `onSent` is called when only PostgreSQL has
 * work left on a full batch.
 */
export async function processBatch(context: TaskContext, claim: Claim, onSent?: () => void): Promise<boolean> {
  let claimed: ClaimedMessage[] = [];
  let suspects: ClaimedMessage[] = [];
  let tried: string[] = [];
  await clearTries();
  try {
    const waiting = await inTransaction(async (tx) => {
      claimed = await claimMessages(tx, claim);
      // A process died while it had these. Only a try on its own can show whether one of them was the cause.
      if (!claim.only) suspects = claimed.filter(({ crashes }) => crashes > 0);
      if (claimed.length === 0 || suspects.length > 0) return [];
      tried = claimed.map(({ id }) => id);
      await countTries(tried);
      const unnamed = await processClaimed(tx, claimed, context);
      queueClearTries(tx, tried);
      // Look-ups start after the commit, and the next batch has to see that they run.
      if (claimed.length === claim.limit && unnamed.length === 0) onSent?.();
      return unnamed;
    });
    startLookUps(waiting, context);
  } catch (err) {
    await clearTries(tried);
    if (!isPermanentError(err) || claimed.length === 0) throw err;
    if (claim.only) {
      log.error({ err, messageId: claim.only }, "A message's events could not be stored");
      await quarantine(claim.only, QUARANTINE_CAUSES.refused);
    } else suspects = claimed;
  }
  await processOneByOne(context, suspects);
  return claimed.length > 0;
}

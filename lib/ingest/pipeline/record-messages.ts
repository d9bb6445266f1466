import type { EventDraft } from "@/lib/core/events/draft";
import { recordEvents } from "@/lib/core/events/record";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";
import { storable } from "@/lib/shared/text/strings";
import { settleMessages, type Settlement } from "./claim.sql";
import { requestCatchUpSync } from "./failure-notice";
import type { ReadMessage } from "./resolve-names";

function draftsOf({ message, connection, events, isFailureNotice }: ReadMessage): EventDraft[] {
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
    ...(isFailureNotice && { source: "herald" }),
    // A person who uploads a failure notice wants it acted on.
    ...(isFailureNotice && message.source === "upload" && { history: false }),
  }));
}

/** Records the events of messages that have been read, and notes on each message what became of it. */
export async function recordMessages(tx: Transaction, batch: readonly ReadMessage[]): Promise<void> {
  const results = await recordEvents(tx, batch.flatMap(draftsOf));
  const settlements = batch.map(({ message, events, failedCount, cause, unfinished }): Settlement => {
    const own = results.splice(0, events.length);
    const repeatCount = own.filter(({ outcome }) => outcome === "repeat").length;
    return {
      id: message.id,
      source: message.source,
      cause: cause && storable(cause),
      eventIds: [...new Set(own.map(({ id }) => id))],
      newCount: own.length - repeatCount,
      repeatCount,
      failedCount,
      unfinished,
    };
  });
  settleMessages(tx, settlements);
  for (const { isFailureNotice, connection, message } of batch)
    if (isFailureNotice) await requestCatchUpSync(tx, connection, message.workspaceId);
  for (const workspaceId of new Set(batch.map(({ message }) => message.workspaceId)))
    signal("messages", workspaceId, tx);
}

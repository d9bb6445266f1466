import { raiseEvents } from "@/lib/core/events/raise";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction } from "@/lib/infra/db/transaction";
import { queueClearTries } from "@/lib/infra/jobs/tries.sql";
import { errorCode } from "@/lib/infra/runtime/errors";
import { detailsOf } from "@/lib/providers/shared/payload";
import { claimMessages, loadConnections, settleMessages } from "./claim.sql";
import { HOUR } from "@/lib/shared/text/dates";

/** One crash in a batch, which may be any message's fault or none's, and three more with the message on its own. */
export const MAX_CRASHES = 4;

export const QUARANTINE_CAUSES = {
  refused: "Its events could not be stored. Herald's log has the cause. Reprocess it after an upgrade.",
  crashes: `Herald stopped unexpectedly ${MAX_CRASHES} times while reading it. Give Herald more memory, or upgrade it, and then reprocess this message.`,
};

/**
 * PostgreSQL's error codes (SQLSTATE) that blame the data, so that a retry would fail in the same way:
 * class 21, one statement changes a row twice; class 22, a value that its column cannot take; 23502, a missing value;
 * 23505, a duplicate key; class 54, a limit such as the size of an index entry. Any other code means that the database
 * is away, full or busy, or that another transaction came first, and the batch is simply tried again.
 */
const DATA_ERROR_CODES = /^(21|22|2350[25]|54)/;

export function isPermanentError(error: unknown): boolean {
  const code = errorCode(error);
  return code ? DATA_ERROR_CODES.test(code) : error instanceof TypeError || error instanceof RangeError;
}

/** Marks a message as unreadable, so that it delays no other, and tells people. Its bytes stay, to be reprocessed. */
export async function quarantine(id: string, cause: string): Promise<void> {
  await inTransaction(async (tx) => {
    const [message] = await claimMessages(tx, { limit: 1, only: id });
    const connection = message && (await loadConnections(tx, [message])).get(message.connectionId);
    if (!connection) return;
    const { workspaceId, source } = message;
    const counts = { newCount: 0, repeatCount: 0, failedCount: 1 };
    settleMessages(tx, [{ id, source, cause, eventIds: [], ...counts, unfinished: false }]);
    queueClearTries(tx, [id]);
    await raiseEvents(
      [
        {
          workspaceId,
          connectionId: connection.id,
          provider: connection.provider,
          type: "herald.message_set_aside",
          // One fault may refuse many messages, and one alert an hour is enough.
          dedupeKey: String(Math.floor(Date.now() / HOUR)),
          category: "account",
          outcome: "failed",
          severity: "warning",
          summary: `A message for ${connection.name} could not be processed, so its events may be missing`,
          details: detailsOf({ Cause: cause, Message: id, "Where to look": "Messages, with the status Unreadable" }),
        },
      ],
      tx,
    );
    signal("messages", workspaceId, tx);
  });
}

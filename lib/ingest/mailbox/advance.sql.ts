import type { Mailbox } from "@/lib/generated/prisma/client";
import { storeMessages, type NewMessage } from "@/lib/ingest/pipeline/store.sql";
import { inTransaction } from "@/lib/infra/db/transaction";

/** Stores a mail and moves past it in one commit. False if the mailbox was changed or removed since it was read. */
export function advance(
  { connectionId, revision, historyBefore }: Mailbox,
  place: { uidValidity: bigint; uid: number },
  message?: NewMessage,
): Promise<boolean> {
  return inTransaction(async (tx) => {
    const { rowCount } = await tx.query(
      `UPDATE "Mailbox" SET "uidValidity" = $4, "lastUid" = $5, "lastMailAt" = greatest("lastMailAt", $6)
       WHERE "connectionId" = $1 AND revision = $2 AND "historyBefore" = $3`,
      [connectionId, revision, historyBefore, String(place.uidValidity), place.uid, message?.sentAt],
    );
    if (rowCount === 1 && message) await storeMessages([message], tx);
    return rowCount === 1;
  });
}

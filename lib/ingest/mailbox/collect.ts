import type { Connection, Mailbox } from "@/lib/generated/prisma/client";
import { closeBatch, openBatch } from "@/lib/ingest/pipeline/batches";
import { MAX_REJECTED_BYTES } from "@/lib/ingest/pipeline/rejected";
import { trimRejected, type NewMessage } from "@/lib/ingest/pipeline/store.sql";
import type { EmailSupport } from "@/lib/providers/types";
import { advance } from "./advance.sql";
import type { Folder } from "./imap";
import { readMail } from "@/lib/ingest/pipeline/read-mail";
import { verifyMailSender } from "./sender";
import { decryptMailboxSettings } from "./settings";

const ENVELOPES_AT_ONCE = 200;

async function verified(
  body: Buffer,
  senders: readonly string[],
): Promise<Pick<NewMessage, "body" | "note" | "status" | "cause">> {
  const verdict = verifyMailSender(await readMail(body), senders);
  if (verdict.ok) return { body, note: verdict.note };
  return { body: body.subarray(0, MAX_REJECTED_BYTES), status: "rejected", cause: verdict.reason };
}

/** Stores the event mail that is new in the folder. Of other mail only the envelope is fetched. */
export async function collectMail(
  mailbox: Mailbox & { connection: Connection },
  email: EmailSupport,
  folder: Folder,
): Promise<void> {
  const { connection, historyBefore } = mailbox;
  const { uidValidity } = folder;
  const { senders = email.senders } = decryptMailboxSettings(mailbox);
  // A server that has renumbered the folder is read from the start. Events already stored are only repeats.
  const uids = await folder.uidsAfter(mailbox.uidValidity === uidValidity ? Number(mailbox.lastUid) : 0);
  let batchId: string | undefined;
  try {
    for (let start = 0; start < uids.length; start += ENVELOPES_AT_ONCE) {
      const some = uids.slice(start, start + ENVELOPES_AT_ONCE);
      const last = Math.max(...some);
      for (const envelope of await folder.envelopes(Math.min(...some), last)) {
        const body = email.isEventSubject(envelope.subject) ? await folder.source(envelope) : undefined;
        if (!body) continue;
        const old = envelope.arrivedAt < historyBefore;
        if (old) batchId ??= await openBatch(connection, "the mailbox");
        const message: NewMessage = {
          ...(await verified(body, senders)),
          workspaceId: connection.workspaceId,
          connectionId: connection.id,
          source: "email",
          size: Math.max(envelope.size, body.length),
          sentAt: envelope.arrivedAt,
          batchId: old ? batchId : undefined,
        };
        if (!(await advance(mailbox, { uidValidity, uid: envelope.uid }, message))) return;
        if (message.status === "rejected") await trimRejected(connection.id);
      }
      if (!(await advance(mailbox, { uidValidity, uid: last }))) return;
    }
  } finally {
    if (batchId) await closeBatch(batchId);
  }
}

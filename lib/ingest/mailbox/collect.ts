import type { Connection, Mailbox } from "@/lib/generated/prisma/client";
import { closeBatch, openBatch } from "@/lib/ingest/pipeline/batches";
import { MAX_REJECTED_BYTES } from "@/lib/ingest/pipeline/rejected";
import { trimRejected, type NewMessage } from "@/lib/ingest/pipeline/store.sql";
import type { EmailSupport } from "@/lib/providers/types";
import { advance } from "./advance.sql";
import type { Folder, MailEnvelope } from "./imap";
import { readMailHeaders } from "@/lib/ingest/pipeline/read-mail";
import { verifyMailSender } from "./sender";
import { decryptMailboxSettings } from "./settings";
import { CrashLoopError, withCrashGuard } from "@/lib/infra/jobs/crash-guard";
import { clearTries } from "@/lib/infra/jobs/tries.sql";
import { oneLine } from "@/lib/shared/text/strings";

const ENVELOPES_AT_ONCE = 200;

type Content = Pick<NewMessage, "body" | "note" | "status" | "cause">;

/** Fetches a mail and checks its sender. Undefined if it was deleted meanwhile. Its body is read later, as a message. */
async function fetchMail(
  folder: Folder,
  envelope: MailEnvelope,
  senders: readonly string[],
): Promise<Content | undefined> {
  const body = await folder.source(envelope);
  if (!body) return undefined;
  const verdict = verifyMailSender(await readMailHeaders(body), senders);
  if (verdict.ok) return { body, note: verdict.note };
  return { body: body.subarray(0, MAX_REJECTED_BYTES), status: "rejected", cause: verdict.reason };
}

/** What is kept of a mail that kills the process, so that later mail can be read. Nothing in it can become an event. */
function skipped(error: unknown, { subject }: MailEnvelope): Content {
  if (!(error instanceof CrashLoopError)) throw error;
  return {
    body: Buffer.alloc(0),
    status: "unreadable",
    note: `Subject: ${oneLine(subject, 200)}`,
    cause: `This email was skipped, and is still in the mailbox. ${error.message} Then choose “Read again from the start”.`,
  };
}

function isWanted({ isEventSubject, failureSubject }: EmailSupport, { subject }: MailEnvelope): boolean {
  return Boolean(isEventSubject?.(subject) || failureSubject?.test(subject));
}

/** Stores the provider's mail that is new in the folder. Of other mail only the envelope is fetched. */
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
        if (!isWanted(email, envelope)) continue;
        const key = `mail ${connection.id} ${uidValidity} ${envelope.uid}`;
        const content = await withCrashGuard(key, () => fetchMail(folder, envelope, senders), { retry: false }).catch(
          (error: unknown) => skipped(error, envelope),
        );
        if (!content) continue;
        const old = envelope.arrivedAt < historyBefore;
        if (old) batchId ??= await openBatch(connection, "the mailbox");
        const message: NewMessage = {
          ...content,
          workspaceId: connection.workspaceId,
          connectionId: connection.id,
          source: "email",
          size: Math.max(envelope.size, content.body.length),
          sentAt: envelope.arrivedAt,
          batchId: old ? batchId : undefined,
        };
        if (!(await advance(mailbox, { uidValidity, uid: envelope.uid }, message))) return;
        if (message.status === "rejected") await trimRejected(connection.id);
        if (message.status === "unreadable") await clearTries([key]);
      }
      if (!(await advance(mailbox, { uidValidity, uid: last }))) return;
    }
  } finally {
    if (batchId) await closeBatch(batchId);
  }
}

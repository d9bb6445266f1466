import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { providerOf } from "@/lib/providers/config";
import type { Prisma } from "@/lib/generated/prisma/client";
import { verifyWebhook } from "@/lib/ingest/pipeline/verify-webhook";
import { readMailHeaders } from "@/lib/ingest/pipeline/read-mail";
import { verifyMailSender } from "@/lib/ingest/mailbox/sender";
import { decryptMailboxSettings } from "@/lib/ingest/mailbox/settings";
import type { Verdict, WebhookRequest } from "@/lib/providers/types";
import { decrypt, decryptJson } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { plural, storable } from "@/lib/shared/text/strings";
import { messageWhere } from "./read";
import type { MessageSelection } from "./schemas";
import { inTimeSlices } from "@/lib/infra/runtime/time-slice";

function selected(
  actor: Actor,
  { ids, filter = {} }: MessageSelection,
  ...statuses: string[]
): Prisma.MessageWhereInput {
  return {
    AND: [messageWhere(actor, filter), { id: { in: ids }, status: { in: statuses }, connection: { deletedAt: null } }],
  };
}

/** Queues stored messages to be read again. Rejected ones are left out, as nothing unverified may become an event. */
export async function reprocessMessages(
  actor: Actor,
  { notify, dryRun, ...selection }: MessageSelection & { notify: boolean; dryRun: boolean },
): Promise<{ count: number }> {
  const where = selected(actor, selection, "processed", "unreadable");
  if (dryRun) return { count: await db().message.count({ where }) };
  return inTransaction(async (tx) => {
    const data = { status: "pending", reprocess: notify ? "notify" : "quiet", dueAt: new Date() };
    const { count } = await tx.message.updateMany({ where, data });
    if (count === 0) return { count };
    await audit(
      tx,
      actor,
      "messages.reprocessed",
      `Reprocessed ${plural(count, "message")}, ${notify ? "with" : "without"} notifications`,
    );
    signal("messages", actor.workspaceId, tx);
    return { count };
  });
}

const WITH_SETTINGS = { connection: { include: { mailbox: true } } } as const;
type RejectedMessage = Prisma.MessageGetPayload<{ include: typeof WITH_SETTINGS }>;
const VERIFIED_AT_ONCE = 100;

async function verdictOn(message: RejectedMessage): Promise<Verdict> {
  const { connection, receivedAt } = message;
  const body = decrypt(message.body);
  if (message.source === "email") {
    const senders =
      (connection.mailbox && decryptMailboxSettings(connection.mailbox).senders) ??
      providerOf(connection).email?.senders;
    return verifyMailSender(await readMailHeaders(body), senders ?? []);
  }
  if (body.length < message.size)
    return {
      ok: false,
      reason:
        "It was too long to be stored in full, so it cannot be verified again. Ask the provider to send it again.",
    };
  const headers = (message.headers ? decryptJson(message.headers) : {}) as WebhookRequest["headers"];
  return verifyWebhook(connection, { body, headers, receivedAt }, message.address ?? "");
}

function changesFor(verdict: Verdict): Prisma.MessageUpdateManyMutationInput {
  if (!verdict.ok) return { cause: storable(verdict.reason) };
  const note = verdict.note && storable(verdict.note);
  return { status: "pending", cause: null, headers: null, note, sentAt: verdict.sentAt, dueAt: new Date() };
}

/** Checks rejected messages against today's secrets and senders. Those that pass go on as if they had just arrived. */
export async function verifyMessages(
  actor: Actor,
  selection: MessageSelection,
): Promise<{ count: number; rejected: number }> {
  const verdicts = new Map<string, Verdict>();
  for (let after: string | undefined = ""; after !== undefined;) {
    const messages: RejectedMessage[] = await db().message.findMany({
      where: { ...selected(actor, selection, "rejected"), id: { gt: after } },
      include: WITH_SETTINGS,
      orderBy: { id: "asc" },
      take: VERIFIED_AT_ONCE,
    });
    for await (const message of inTimeSlices(messages)) verdicts.set(message.id, await verdictOn(message));
    after = messages[VERIFIED_AT_ONCE - 1]?.id;
  }
  return inTransaction(async (tx) => {
    const result = { count: 0, rejected: 0 };
    for (const [id, verdict] of verdicts) {
      const { count } = await tx.message.updateMany({ where: { id, status: "rejected" }, data: changesFor(verdict) });
      result[verdict.ok ? "count" : "rejected"] += count;
    }
    if (result.count > 0)
      await audit(tx, actor, "messages.verified", `Verified and accepted ${plural(result.count, "rejected message")}`);
    signal("messages", actor.workspaceId, tx);
    return result;
  });
}

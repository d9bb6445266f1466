import type { z } from "zod";
import { ApiError, invalid, notFound, parseInput } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { providerOf } from "@/lib/providers/config";
import { mergeConfig, requireSecretsAgain, withoutSecrets } from "@/lib/shared/forms/stored";
import type { Connection, Mailbox, Prisma } from "@/lib/generated/prisma/client";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { fromNow, HOUR, SECOND } from "@/lib/shared/text/dates";
import { MailboxError, withFolder } from "./imap";
import { mailboxFields, mailboxSettings, decryptMailboxSettings, type MailboxSettings } from "./settings";
import type { mailboxReply } from "./schemas";

type Reply = z.input<typeof mailboxReply>;

async function findConnection({ workspaceId }: Actor, id: string): Promise<Connection & { mailbox: Mailbox | null }> {
  const connection = await db().connection.findUnique({
    where: { id, workspaceId, deletedAt: null },
    include: { mailbox: true },
  });
  if (!connection) throw notFound("connection");
  return connection;
}

export async function getMailbox(actor: Actor, id: string): Promise<Reply> {
  const { mailbox, ...connection } = await findConnection(actor, id);
  const { email } = providerOf(connection);
  if (!email) return { supported: false, fields: [], mailbox: null };
  const fields = mailboxFields(email);
  if (!mailbox) return { supported: true, fields, mailbox: null };
  const rejected = await db().message.count({ where: { connectionId: id, status: "rejected", source: "email" } });
  const config = withoutSecrets(fields, { senders: email.senders, ...decryptMailboxSettings(mailbox) });
  const working = mailbox.nextCheckAt <= new Date() ? "checking" : mailbox.lastError ? "failing" : "healthy";
  return {
    supported: true,
    fields,
    mailbox: { ...mailbox, config, rejected, status: connection.paused ? "paused" : working },
  };
}

/** Reading starts over. Mail of the last hour is still news, and whatever is older is history. */
function fromTheStart(): { lastUid: number; uidValidity: null; historyBefore: Date } {
  return { lastUid: 0, uidValidity: null, historyBefore: fromNow(-HOUR) };
}

function checkAtOnce(): Prisma.MailboxUpdateInput {
  return { revision: { increment: 1 }, nextCheckAt: new Date() };
}

async function trySignIn(settings: MailboxSettings): Promise<void> {
  try {
    await withFolder(settings, AbortSignal.timeout(20 * SECOND), () => Promise.resolve());
  } catch (error) {
    throw error instanceof MailboxError ? invalid({ [error.field]: error.message }) : error;
  }
}

export async function saveMailbox(actor: Actor, id: string, changes: Record<string, unknown>): Promise<Reply> {
  const { mailbox, ...connection } = await findConnection(actor, id);
  const provider = providerOf(connection);
  if (!provider.email) throw new ApiError("conflict", `${SENDER_NAMES[provider.id]} sends no event emails.`);
  const fields = mailboxFields(provider.email);
  const stored: Partial<MailboxSettings> = mailbox ? decryptMailboxSettings(mailbox) : {};
  const merged = parseInput(mailboxSettings, mergeConfig(fields, stored, changes));
  requireSecretsAgain(fields, { stored, changes, merged });
  const changed = (...names: (keyof MailboxSettings)[]): boolean => names.some((name) => merged[name] !== stored[name]);
  const moved = changed("host", "username", "folder");
  const signIn = moved || changed("port", "security", "password");
  if (signIn) await trySignIn(merged);

  const config = encryptJson(merged);
  await inTransaction(async (tx) => {
    await tx.mailbox.upsert({
      where: { connectionId: id },
      create: { connectionId: id, config, ...fromTheStart() },
      update: {
        config,
        ...checkAtOnce(),
        ...(moved && fromTheStart()),
        ...(signIn && { lastError: null, failingSince: null }),
      },
    });
    await audit(
      tx,
      actor,
      "mailbox.saved",
      `Set the mailbox of ${connection.name} to ${merged.username} at ${merged.host}`,
      id,
    );
    signal("connections", actor.workspaceId, tx);
  });
  return getMailbox(actor, id);
}

export async function removeMailbox(actor: Actor, id: string): Promise<Reply> {
  const { name } = await findConnection(actor, id);
  await inTransaction(async (tx) => {
    const { count } = await tx.mailbox.deleteMany({ where: { connectionId: id } });
    if (count === 0) throw notFound("mailbox");
    await audit(tx, actor, "mailbox.removed", `Removed the mailbox of ${name}`, id);
    signal("connections", actor.workspaceId, tx);
  });
  return getMailbox(actor, id);
}

export async function checkMailbox(actor: Actor, id: string, fromStart: boolean): Promise<Reply> {
  const { mailbox, name, paused } = await findConnection(actor, id);
  if (!mailbox) throw notFound("mailbox");
  if (paused) throw new ApiError("conflict", "This connection is paused. Resume it first.");
  await inTransaction(async (tx) => {
    await tx.mailbox.update({
      where: { connectionId: id },
      data: { ...checkAtOnce(), ...(fromStart && fromTheStart()) },
    });
    if (fromStart) await audit(tx, actor, "mailbox.reread", `Had the mailbox of ${name} read from the start`, id);
    signal("connections", actor.workspaceId, tx);
  });
  return getMailbox(actor, id);
}

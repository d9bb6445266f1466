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
import { DAY, fromNow, HOUR, SECOND } from "@/lib/shared/text/dates";
import { MailboxError, withFolder } from "./imap";
import { mailboxFields, mailboxSettings, decryptMailboxSettings, type MailboxSettings } from "./settings";
import type { mailboxReply } from "./schemas";
import type { Field } from "@/lib/shared/forms/fields";
import { microsoft365Steps } from "@/lib/shared/forms/microsoft-365";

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
  if (!email) return { supported: false, purpose: "", fields: [], microsoft365Steps: [], mailbox: null };
  const fields = mailboxFields(email);
  const form = {
    supported: true,
    purpose: email.purpose,
    fields,
    microsoft365Steps: microsoft365Steps("IMAP.AccessAsApp"),
  };
  if (!mailbox) return { ...form, mailbox: null };
  const rejected = await db().message.count({ where: { connectionId: id, status: "rejected", source: "email" } });
  const config = withoutSecrets(fields, { senders: email.senders, ...decryptMailboxSettings(mailbox) });
  const working = mailbox.nextCheckAt <= new Date() ? "checking" : mailbox.lastError ? "failing" : "healthy";
  return {
    ...form,
    mailbox: { ...mailbox, config, rejected, status: connection.paused ? "paused" : working },
  };
}

/**
 * For a new mailbox, mail of the last hour is news and older mail is history. But where it takes the place of one that
 * was removed in the last month, everything since that one's last mail is news.
 */
async function firstHistoryLimit(connectionId: string): Promise<Date> {
  const last = await db().message.findFirst({
    where: { connectionId, source: "email", receivedAt: { gt: fromNow(-30 * DAY) } },
    select: { sentAt: true },
    orderBy: { id: "desc" },
  });
  return new Date(Math.min(fromNow(-HOUR).getTime(), (last?.sentAt?.getTime() ?? Infinity) + 1));
}

/**
 * Reading starts over. Mail since the last one that Herald read is news, however long an outage has lasted. The hour
 * before that counts too, as two servers may disagree about when a mail arrived.
 */
function fromTheStart({ historyBefore, lastMailAt, lastSuccessAt }: Mailbox): Prisma.MailboxUpdateInput {
  const readUpTo = Math.min(lastMailAt?.getTime() ?? 0, lastSuccessAt?.getTime() ?? 0) - HOUR;
  return { lastUid: 0, uidValidity: null, historyBefore: new Date(Math.max(historyBefore.getTime(), readUpTo)) };
}

/** The stored settings without those of a way to sign in that is not chosen, so that no unused secret is kept. */
function settingsInUse(
  fields: readonly Field[],
  stored: Partial<MailboxSettings>,
  chosen: unknown,
): Partial<MailboxSettings> {
  const auth = chosen === undefined ? stored.auth : chosen;
  const unused = fields.filter(({ showWhen }) => showWhen && showWhen.equals !== (auth || "password"));
  return Object.fromEntries(Object.entries(stored).filter(([name]) => !unused.some((field) => field.name === name)));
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
  if (!provider.email)
    throw new ApiError("conflict", `${SENDER_NAMES[provider.id]} sends no emails that Herald can read.`);
  const fields = mailboxFields(provider.email);
  const stored = settingsInUse(fields, mailbox ? decryptMailboxSettings(mailbox) : {}, changes.auth);
  const merged = parseInput(mailboxSettings, mergeConfig(fields, stored, changes));
  requireSecretsAgain(fields, { stored, changes, merged });
  const changed = (...names: (keyof MailboxSettings)[]): boolean => names.some((name) => merged[name] !== stored[name]);
  const moved = changed("host", "username", "folder");
  const signIn =
    moved || changed("port", "security", "password", "auth", "tenantId", "clientId", "clientSecret", "tokenUrl");
  if (signIn) await trySignIn(merged);

  const config = encryptJson(merged);
  const historyBefore = mailbox?.historyBefore ?? (await firstHistoryLimit(id));
  await inTransaction(async (tx) => {
    await tx.mailbox.upsert({
      where: { connectionId: id },
      create: { connectionId: id, config, historyBefore },
      update: {
        config,
        ...checkAtOnce(),
        ...(moved && mailbox && fromTheStart(mailbox)),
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
      data: { ...checkAtOnce(), ...(fromStart && fromTheStart(mailbox)) },
    });
    if (fromStart)
      await audit(tx, actor, "mailbox.reread", `Started reading the mailbox of ${name} again from the start`, id);
    signal("connections", actor.workspaceId, tx);
  });
  return getMailbox(actor, id);
}

import { invalid, parseInput } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { retryNow } from "@/lib/delivery/queue/pending";
import type { MailSettings, TestResult } from "./schemas";
import { requireMicrosoft365App } from "@/lib/shared/forms/microsoft-365";
import { mergeConfig, requireSecretsAgain, storedSecrets } from "@/lib/shared/forms/stored";
import { refusalOfHost } from "@/lib/infra/net/guard";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import { inTransaction } from "@/lib/infra/db/transaction";
import { settings } from "@/lib/infra/runtime/settings";
import { MAIL_SERVER_FIELDS } from "@/lib/shared/model/mail-fields";
import { renderMail } from "@/lib/infra/mail/layout";
import { defaultMailServer, mailServerSchema, type MailServerSettings } from "@/lib/infra/mail/server";
import { MailError } from "@/lib/infra/mail/smtp";
import { ownMailServer, sendWorkspaceMail } from "@/lib/infra/mail/workspace";

export async function getMailSettings({ workspaceId }: Actor): Promise<MailSettings> {
  const own = await ownMailServer(workspaceId);
  const fallback = defaultMailServer();
  return {
    server: own ? { ...own, storedSecrets: storedSecrets(MAIL_SERVER_FIELDS, own) } : null,
    fallback: fallback ? { host: fallback.host, from: fallback.from } : null,
  };
}

async function store(actor: Actor, server: MailServerSettings | null, summary: string): Promise<MailSettings> {
  await inTransaction(async (tx) => {
    await tx.workspace.update({
      where: { id: actor.workspaceId },
      data: { mailServer: server && encryptJson(server) },
    });
    await retryNow(tx, actor.workspaceId, { kind: "email" });
    await audit(tx, actor, server ? "mail_server.updated" : "mail_server.removed", summary);
  });
  return getMailSettings(actor);
}

export async function saveMailServer(actor: Actor, changes: Record<string, unknown>): Promise<MailSettings> {
  const before = await ownMailServer(actor.workspaceId);
  // The secret of the sign-in method that is not chosen is dropped, as the form has no field to remove it with.
  const auth = "auth" in changes ? changes.auth : before?.auth;
  const unused = auth === "microsoft365" ? { password: undefined } : { clientSecret: undefined };
  const stored = { ...before, ...unused };
  const given = { ...mergeConfig(MAIL_SERVER_FIELDS, stored, changes), ...unused };
  const merged = parseInput(mailServerSchema.superRefine(requireMicrosoft365App), given);
  requireSecretsAgain(MAIL_SERVER_FIELDS, { stored, changes, merged });
  const tokenRefusal = merged.tokenUrl && (await refusalOfHost(new URL(merged.tokenUrl).hostname));
  if (tokenRefusal) throw invalid({ tokenUrl: tokenRefusal });
  const refusal = await refusalOfHost(merged.host);
  if (refusal) throw invalid({ host: refusal });
  return store(actor, merged, `Set the mail server to ${merged.host}:${merged.port}`);
}

export function removeMailServer(actor: Actor): Promise<MailSettings> {
  return store(actor, null, "Removed the mail server");
}

export async function testMailServer(actor: Actor, to: string[]): Promise<TestResult> {
  const started = Date.now();
  const mail = renderMail({
    subject: "[Herald] Your mail server works",
    heading: "Your mail server works",
    paragraphs: [`${actor.name} sent this test. Notifications, invitations and password resets are sent the same way.`],
    action: { label: "Open Herald", url: settings().appUrl },
  });
  try {
    await sendWorkspaceMail(actor.workspaceId, { ...mail, to });
    await inTransaction((tx) => retryNow(tx, actor.workspaceId, { kind: "email" }));
    return { ok: true, durationMs: Date.now() - started };
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
    return { ok: false, status: error.status, error: error.message, durationMs: Date.now() - started };
  }
}

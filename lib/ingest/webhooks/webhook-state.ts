import type { Connection } from "@/lib/generated/prisma/client";
import type { RegisteredWebhook, WebhookRegistration } from "@/lib/providers/types";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { clientOf } from "@/lib/providers/config";
import type { WebhookState } from "@/lib/shared/model/connections";
import { renewWithheld } from "./renew-secrets";
import { tokenOf, webhookUrlOf } from "./webhook-url";

const LAST_SEGMENT = /[^/]*$/;

/** By its token, as the provider may have been given another of Herald's public addresses. */
function hashOf({ url }: RegisteredWebhook): string {
  return sha256(LAST_SEGMENT.exec(url)?.[0] ?? "");
}

export function isOurs(connection: Connection, hook: RegisteredWebhook): boolean {
  return [connection.tokenHash, connection.previousTokenHash].includes(hashOf(hook));
}

export function isRegistered({ webhookState }: Connection): boolean {
  return webhookState === "registered" || webhookState === "suppressed" || webhookState === "stale";
}

/** The account's webhooks or, where it does not show them, the one that Herald knows it put there. */
export async function listWebhooks(
  connection: Connection,
  webhooks: WebhookRegistration,
): Promise<RegisteredWebhook[]> {
  const own = { url: webhookUrlOf(connection), enabled: true, suppressed: false };
  return (await webhooks.list()) ?? (isRegistered(connection) ? [own] : []);
}

/** Registers `url`, and only then removes Herald's other URLs, so that there is always one. */
export async function moveWebhook(connection: Connection, url: string, ours: RegisteredWebhook[]): Promise<void> {
  const inUse = ours.some(({ enabled }) => enabled);
  const webhooks = clientOf(await renewWithheld(connection, inUse))?.webhooks;
  if (!webhooks) throw new Error("A connection with no webhook API cannot register a webhook.");
  await webhooks.register(url);
  if (!webhooks.single) for (const hook of ours) if (hook.url !== url) await webhooks.unregister(hook.url);
}

async function findState(connection: Connection, webhooks: WebhookRegistration): Promise<WebhookState> {
  const stale = connection.webhookState === "stale";
  const ours = (await listWebhooks(connection, webhooks)).filter((hook) => hook.enabled && isOurs(connection, hook));
  const current = ours.find((hook) => hashOf(hook) === connection.tokenHash);
  const model = current ?? ours[0];
  if (!model) return isRegistered(connection) || connection.webhookState === "lost" ? "lost" : "off";
  if (stale || !current) await moveWebhook(connection, model.url.replace(LAST_SEGMENT, tokenOf(connection)), ours);
  return current?.suppressed ? "suppressed" : "registered";
}

/** Asks the provider how Herald's webhook stands, and finishes a rotation that has not reached it yet. */
export async function checkWebhook(connection: Connection, webhooks: WebhookRegistration): Promise<void> {
  const { id, tokenHash, config, webhookState } = connection;
  const found = await findState(connection, webhooks);
  // Whatever a person did in the meantime is newer than this.
  await db().connection.updateMany({ where: { id, tokenHash, config, webhookState }, data: { webhookState: found } });
}

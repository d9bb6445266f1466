import { ApiError } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import type { Connection, Prisma } from "@/lib/generated/prisma/client";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { encryptJson } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { updateWithAudit } from "./audited-update";
import { clientOf, decryptConfig, providerOf } from "@/lib/providers/config";
import { keepOldSecrets, OVERLAP } from "@/lib/ingest/webhooks/overlap";
import { findConnection, getConnection, ifFuture } from "./read";
import { withProviderErrors } from "./registration";
import type { ApiConnection, WithSecrets } from "./schemas";
import { checkWebhook, isRegistered } from "@/lib/ingest/webhooks/webhook-state";
import { newToken } from "@/lib/ingest/webhooks/webhook-url";

/** Herald must accept the new URL or secrets before the provider hears of them, so the poller passes them on. */
function queueRegistration(connection: Connection): Prisma.ConnectionUpdateInput {
  return { pollRequested: true, changedAt: new Date(), ...(isRegistered(connection) && { webhookState: "stale" }) };
}

export function secretsOverlap(connection: Connection): Prisma.ConnectionUpdateInput {
  return { ...queueRegistration(connection), ...keepOldSecrets(connection) };
}

/** Only one old value is kept, and the provider may still be using it. */
function refuseDuringOverlap({ webhookState }: Connection, until: Date | null): void {
  if (ifFuture(until) && webhookState !== "registered")
    throw new ApiError(
      "conflict",
      "The provider may still be using the values from before the last rotation. Once it has the new ones, stop accepting the old ones and rotate again.",
    );
}

export async function rotateUrl(actor: Actor, id: string): Promise<ApiConnection> {
  await updateWithAudit(actor, id, (connection) => {
    const provider = providerOf(connection);
    if (!provider.webhook) throw new ApiError("conflict", `${SENDER_NAMES[provider.id]} sends no webhooks.`);
    refuseDuringOverlap(connection, connection.previousTokenUntil);
    const previous = { previousTokenHash: connection.tokenHash, previousTokenUntil: fromNow(OVERLAP) };
    return {
      data: { ...newToken(), ...previous, ...queueRegistration(connection) },
      action: "url_rotated",
      summary: `Rotated the webhook URL of the connection “${connection.name}”`,
    };
  });
  return getConnection(actor, id);
}

export async function rotateSecrets(actor: Actor, id: string): Promise<WithSecrets> {
  const found = await findConnection(actor, id);
  const { id: providerId, webhook } = providerOf(found);
  if (!webhook?.generateSecrets)
    throw new ApiError(
      "conflict",
      `Herald makes no secrets for ${SENDER_NAMES[providerId]}. Edit its settings instead.`,
    );
  const webhooks = clientOf(found)?.webhooks;
  // A webhook that was added by hand since the last look needs the new secrets too.
  if (webhooks && !isRegistered(found)) await withProviderErrors(() => checkWebhook(found, webhooks));
  const secrets = webhook.generateSecrets(decryptConfig(found)) as Record<string, string>;
  await updateWithAudit(actor, id, (connection) => {
    refuseDuringOverlap(connection, connection.previousConfigUntil);
    return {
      data: {
        ...secretsOverlap(connection),
        config: encryptJson({ ...decryptConfig(connection), ...secrets, withheld: undefined }),
      },
      action: "secrets_rotated",
      summary: `Rotated the webhook secrets of the connection “${connection.name}”`,
    };
  });
  return { ...(await getConnection(actor, id)), secrets };
}

export async function endOverlap(actor: Actor, id: string): Promise<ApiConnection> {
  await updateWithAudit(actor, id, ({ name }) => ({
    // The old URL's hash stays, to know Herald's webhook by at a provider that still has it.
    data: { previousTokenUntil: null, previousConfig: null, previousConfigUntil: null },
    action: "overlap_ended",
    summary: `Stopped accepting the old webhook URL and secrets of the connection “${name}”`,
  }));
  return getConnection(actor, id);
}

/** Keeps an overlap going while the provider has only the old values, and forgets old secrets once theirs is over. */
export async function maintainOverlaps(): Promise<void> {
  const now = new Date();
  for (const until of ["previousTokenUntil", "previousConfigUntil"])
    await db().connection.updateMany({
      where: { webhookState: "stale", [until]: { gt: now, lt: fromNow(OVERLAP - HOUR) } },
      data: { [until]: fromNow(OVERLAP) },
    });
  await db().connection.updateMany({
    where: { previousConfigUntil: { lt: now } },
    data: { previousConfig: null, previousConfigUntil: null },
  });
}

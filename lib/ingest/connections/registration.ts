import { ApiError } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import type { Connection } from "@/lib/generated/prisma/client";
import { ProviderError } from "@/lib/providers/errors";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import type { RegisteredWebhook, WebhookRegistration } from "@/lib/providers/types";
import { updateWithAudit } from "./audited-update";
import { clientOf, providerOf } from "@/lib/providers/config";
import type { WebhookState } from "@/lib/shared/model/connections";
import { findConnection, getConnection } from "./read";
import type { ApiConnection } from "./schemas";
import { saveLearnedSettings } from "./test-connection";
import { listWebhooks, isOurs, moveWebhook } from "@/lib/ingest/webhooks/webhook-state";
import { webhookUrlOf } from "@/lib/ingest/webhooks/webhook-url";

/** Passes a provider's refusal on to the person who asked. */
export async function withProviderErrors<Result>(call: () => Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    throw new ApiError(
      error.failure === "rate_limit" ? "rate_limited" : "invalid",
      error.message,
      undefined,
      error.retryAfterMs,
    );
  }
}

async function registerWebhook(
  connection: Connection,
  webhooks: WebhookRegistration,
  replace: boolean,
): Promise<WebhookState> {
  const hooks = await listWebhooks(connection, webhooks);
  const other = webhooks.single && hooks.find((hook) => !isOurs(connection, hook));
  if (other && !replace) {
    // The rest of another program's URL may be its secret.
    const host = URL.parse(other.url)?.host || "another address";
    const name = SENDER_NAMES[providerOf(connection).id];
    throw new ApiError(
      "conflict",
      `This ${name} account's webhook points to ${host}${other.enabled ? "" : ", though it is switched off"}. An account has only one, so if Herald replaces it, that address gets no more events.`,
      { replace: "Send true to replace it." },
    );
  }
  const url = webhookUrlOf(connection);
  const ours = hooks.filter((hook) => isOurs(connection, hook));
  await moveWebhook(connection, url, ours);
  return ours.some((hook) => hook.url === url && hook.suppressed) ? "suppressed" : "registered";
}

export async function unregisterWebhook(
  connection: Connection,
  webhooks: WebhookRegistration,
  hooks: RegisteredWebhook[],
): Promise<WebhookState> {
  for (const hook of hooks) if (isOurs(connection, hook)) await webhooks.unregister(hook.url);
  return "off";
}

export async function setWebhook(
  actor: Actor,
  id: string,
  { enabled, replace = false }: { enabled: boolean; replace?: boolean },
): Promise<ApiConnection> {
  const connection = await findConnection(actor, id);
  const provider = providerOf(connection);
  const client = clientOf(connection);
  const webhooks = client?.webhooks;
  if (!webhooks)
    throw new ApiError(
      "conflict",
      provider.capabilities.includes("registration")
        ? "Add API credentials to this connection first, or enter the webhook URL at the provider yourself."
        : `${SENDER_NAMES[provider.id]} has no API for webhooks.`,
    );
  const webhookState = await withProviderErrors(async () => {
    if (!enabled) return unregisterWebhook(connection, webhooks, await listWebhooks(connection, webhooks));
    // First, so that the very first event is checked against the account's id.
    await saveLearnedSettings(connection, (await client.check()).learned);
    return registerWebhook(connection, webhooks, replace);
  });
  await updateWithAudit(actor, id, ({ name, failures }) => ({
    data: {
      webhookState,
      changedAt: new Date(),
      lastSuccessAt: new Date(),
      ...(failures > 0 && { pollRequested: true }),
    },
    action: enabled ? "webhook_registered" : "webhook_removed",
    summary: `Switched ${enabled ? "on" : "off"} the webhook of the connection “${name}”`,
  }));
  return getConnection(actor, id);
}

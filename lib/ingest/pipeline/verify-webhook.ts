import { decryptConfig, providerOf } from "@/lib/providers/config";
import type { Connection } from "@/lib/generated/prisma/client";
import type { ProviderConfig, Verdict, WebhookRequest } from "@/lib/providers/types";
import { decryptJson } from "@/lib/infra/runtime/crypto";

export type WebhookConnection = Pick<
  Connection,
  "id" | "workspaceId" | "provider" | "config" | "previousConfig" | "previousConfigUntil" | "restrictSourceIps"
>;

/** Whether a request is the provider's, by the connection's secrets or, soon after a rotation, those it had before. */
export function verifyWebhook(connection: WebhookConnection, request: WebhookRequest, address: string): Verdict {
  const { webhook } = providerOf(connection);
  if (!webhook) return { ok: false, reason: "This provider sends no webhooks." };
  if (connection.restrictSourceIps && webhook.sourceIps && !webhook.sourceIps.includes(address)) {
    return {
      ok: false,
      reason: `It came from ${address}, which is not one of the provider's addresses. Behind a proxy, set TRUSTED_PROXIES.`,
    };
  }
  const verdict = webhook.verify(request, decryptConfig(connection));
  const { previousConfig, previousConfigUntil } = connection;
  if (verdict.ok || !previousConfig || !previousConfigUntil || previousConfigUntil < request.receivedAt) return verdict;
  const earlier = webhook.verify(request, decryptJson(previousConfig) as ProviderConfig);
  return earlier.ok ? earlier : verdict;
}

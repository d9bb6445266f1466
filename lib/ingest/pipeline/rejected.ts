import { RateLimiterMemory } from "rate-limiter-flexible";
import { providerOf } from "@/lib/providers/config";
import type { WebhookRequest } from "@/lib/providers/types";
import { storeMessages, trimRejected } from "./store.sql";
import type { WebhookConnection } from "./verify-webhook";

export const MAX_REJECTED_BYTES = 64 * 1024;
export const REFUSALS_PER_MINUTE = 120;

// Counted in memory, so that a flood of refusals does not become a flood of writes.
const refusals = new RateLimiterMemory({ points: REFUSALS_PER_MINUTE, duration: 60 });

/** Counts a refusal, and says whether this sender has had too many. Verified requests never come here. */
export function tooManyRefusals(address: string, connectionId: string = ""): Promise<boolean> {
  return refusals.consume(`${address} ${connectionId}`).then(
    () => false,
    () => true,
  );
}

/** Keeps a refused request, so that it can be verified again once a wrong secret is corrected. */
export async function storeRejected(
  connection: WebhookConnection,
  { body, headers, receivedAt }: WebhookRequest,
  address: string,
  cause: string,
): Promise<void> {
  const needed = providerOf(connection).webhook?.headers ?? [];
  await storeMessages([
    {
      workspaceId: connection.workspaceId,
      connectionId: connection.id,
      source: "webhook",
      status: "rejected",
      cause,
      body: body.subarray(0, MAX_REJECTED_BYTES),
      size: body.length,
      headers: Object.fromEntries(needed.map((name) => [name, headers[name]])),
      address,
      receivedAt,
    },
  ]);
  await trimRejected(connection.id);
}

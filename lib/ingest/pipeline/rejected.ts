import { RateLimiterMemory } from "rate-limiter-flexible";
import { providerOf } from "@/lib/providers/config";
import type { WebhookRequest } from "@/lib/providers/types";
import { pool } from "@/lib/infra/db/database";
import { storeMessages } from "./store.sql";
import type { WebhookConnection } from "./verify";

export const MAX_REJECTED_BYTES = 64 * 1024;
export const MAX_REJECTED_KEPT = 500;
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

/** Keeps a refused request, so that it can be verified again once a wrong secret is mended. */
export async function keepRejected(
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

export async function trimRejected(connectionId: string): Promise<void> {
  await pool().query(
    `DELETE FROM "Message" WHERE status = 'rejected' AND id IN (
       SELECT id FROM "Message" WHERE "connectionId" = $1 AND status = 'rejected' ORDER BY id DESC OFFSET $2)`,
    [connectionId, MAX_REJECTED_KEPT],
  );
}

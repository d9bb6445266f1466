import { pool } from "@/lib/infra/db/database";
import { sha256 } from "@/lib/infra/runtime/crypto";
import type { WebhookConnection } from "./verify-webhook";

/** For each token of a webhook URL, in their order, the connection that accepts it. */
export async function findByTokens(tokens: string[]): Promise<(WebhookConnection | undefined)[]> {
  const hashes = new Map([...new Set(tokens)].map((token) => [token, sha256(token)]));
  const { rows } = await pool().query<WebhookConnection & { hash: string }>({
    name: "find connections",
    text: `SELECT hash, id, "workspaceId", provider, config, "previousConfig", "previousConfigUntil", "restrictSourceIps"
     FROM unnest($1::text[]) AS hash
     JOIN "Connection" ON "tokenHash" = hash OR ("previousTokenHash" = hash AND "previousTokenUntil" > now())
     WHERE "deletedAt" IS NULL`,
    values: [[...hashes.values()]],
  });
  const byHash = new Map<string | undefined, WebhookConnection>(rows.map((row) => [row.hash, row]));
  return tokens.map((token) => byHash.get(hashes.get(token)));
}

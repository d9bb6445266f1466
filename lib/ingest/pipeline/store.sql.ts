import type { MessageSource } from "@/lib/shared/model/events";
import { encrypt, encryptJson } from "@/lib/infra/runtime/crypto";
import { pool } from "@/lib/infra/db/database";
import type { Queryable } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { SIGNAL_CHANNEL } from "@/lib/infra/db/signals.sql";
import { storable } from "@/lib/shared/text/strings";

export interface NewMessage {
  workspaceId: string;
  connectionId: string;
  source: MessageSource;
  body: Buffer;
  /** Default `pending`. The others come with a `cause`. */
  status?: "pending" | "rejected" | "unreadable";
  cause?: string;
  headers?: Record<string, string | undefined>;
  /** The length as received, where `body` is only its start. */
  size?: number;
  address?: string;
  note?: string;
  receivedAt?: Date;
  sentAt?: Date;
  /** Marks it as history; see `openBatch`. */
  batchId?: string;
}

// The bodies travel as one binary value, which spares turning each into hexadecimal text and back.
const INSERT = `
  WITH stored AS (
    INSERT INTO "Message" (id, "workspaceId", "connectionId", source, status, cause, headers, size, address, note,
                           "receivedAt", "sentAt", "batchId", history, body)
    SELECT id, "workspaceId", "connectionId", source, status, cause, decode(headers, 'base64'), size, address, note,
           "receivedAt", "sentAt", "batchId", "batchId" IS NOT NULL, substring($2::bytea FROM start FOR length)
    FROM json_to_recordset($1) AS message(
      id text, "workspaceId" text, "connectionId" text, source text, status text, cause text, headers text, size int,
      address text, note text, "receivedAt" timestamptz, "sentAt" timestamptz, "batchId" text, start int, length int)
    RETURNING "workspaceId"
  )
  SELECT pg_notify('${SIGNAL_CHANNEL}', 'messages ' || "workspaceId") FROM stored GROUP BY "workspaceId"`;

/** Encrypts and stores messages in one statement, wakes the workers, and gives the ids in order. Every source ends here. */
export async function storeMessages(messages: readonly NewMessage[], client: Queryable = pool()): Promise<string[]> {
  if (messages.length === 0) return [];
  const now = new Date();
  const bodies: Buffer[] = [];
  let end = 1;
  const rows = messages.map((message) => {
    const encrypted = encrypt(message.body);
    bodies.push(encrypted);
    end += encrypted.length;
    return {
      id: newId("msg"),
      workspaceId: message.workspaceId,
      connectionId: message.connectionId,
      source: message.source,
      status: message.status ?? "pending",
      cause: message.cause && storable(message.cause),
      headers: message.headers && encryptJson(message.headers).toString("base64"),
      size: message.size ?? message.body.length,
      address: message.address,
      note: message.note && storable(message.note),
      receivedAt: message.receivedAt ?? now,
      // A sender's clock is not allowed to fail the commit that it shares with others.
      sentAt:
        message.sentAt && message.sentAt.getTime() > 0 && message.sentAt.getUTCFullYear() < 9999
          ? message.sentAt
          : undefined,
      batchId: message.batchId,
      start: end - encrypted.length,
      length: encrypted.length,
    };
  });
  await client.query({ name: "store messages", text: INSERT, values: [JSON.stringify(rows), Buffer.concat(bodies)] });
  return rows.map(({ id }) => id);
}

const MAX_REJECTED_KEPT = 500;

/** Deletes all but the newest rejected messages of a connection. */
export async function trimRejected(connectionId: string): Promise<void> {
  await pool().query(
    `DELETE FROM "Message" WHERE status = 'rejected' AND id IN (
       SELECT id FROM "Message" WHERE "connectionId" = $1 AND status = 'rejected' ORDER BY id DESC OFFSET $2)`,
    [connectionId, MAX_REJECTED_KEPT],
  );
}

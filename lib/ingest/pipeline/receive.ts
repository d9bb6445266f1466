import { providerOf } from "@/lib/providers/config";
import { findByTokens } from "./receive.sql";
import { log } from "@/lib/infra/runtime/log";
import { storeRejected, tooManyRefusals } from "./rejected";
import { batched } from "./group-commit";
import { storeMessages, type NewMessage } from "./store.sql";
import { verifyWebhook } from "./verify-webhook";

export const MAX_WEBHOOK_BYTES = 2 ** 20;
/** Past either of these, waiting for the database, a request gets 503 at once. */
export const MAX_WAITING = 2000;
const MAX_WAITING_BYTES = 64 * 2 ** 20;
/** With this many webhooks waiting at once, processing slows down for this long. */
const BACKPRESSURE = { waiting: 32, lastsMs: 100 };

export interface Webhook {
  token: string;
  body: Buffer;
  /** Names in lower case. */
  headers: Readonly<Record<string, string | string[] | undefined>>;
  address: string;
  receivedAt?: Date;
}

export interface Answer {
  status: number;
  /** JSON. */
  body: string;
}

function refusal(status: number, code: string, message: string): Answer {
  return { status, body: JSON.stringify({ error: { code, message } }) };
}

const RECEIVED: Answer = { status: 200, body: JSON.stringify({ received: true }) };
const UNKNOWN = refusal(404, "not_found", "No connection has this webhook URL.");
const TOO_MANY = refusal(429, "rate_limited", "Too many refused requests. Try again in a minute.");
const UNAVAILABLE = refusal(503, "unavailable", "Herald could not store this. Send it again.");
export const TOO_LARGE = refusal(413, "too_large", "The body is larger than 1 MB.");

// Read afresh and never cached, so that a deletion or rotation counts from the next request in every process.
const findConnection = batched(findByTokens, MAX_WAITING);

const commit = batched((messages: NewMessage[]) => storeMessages(messages), 500);

async function receive({ token, body, headers, address, receivedAt = new Date() }: Webhook): Promise<Answer> {
  const connection = await findConnection(token);
  if (!connection || !providerOf(connection).webhook) return (await tooManyRefusals(address)) ? TOO_MANY : UNKNOWN;
  // Node makes a list only of Set-Cookie, which no provider signs with.
  const request = { body, headers: headers as Record<string, string | undefined>, receivedAt };
  const verdict = verifyWebhook(connection, request, address);
  if (!verdict.ok) {
    if (await tooManyRefusals(address, connection.id)) return TOO_MANY;
    await storeRejected(connection, request, address, verdict.reason);
    return refusal(401, "unauthenticated", verdict.reason);
  }
  const { note, sentAt } = verdict;
  await commit({
    workspaceId: connection.workspaceId,
    connectionId: connection.id,
    source: "webhook",
    body,
    address,
    note,
    sentAt,
    receivedAt,
  });
  return RECEIVED;
}

const waiting = { count: 0, bytes: 0 };
let lastFailure: unknown;
let backpressureUntil = 0;

/** Whether this process has just had many webhooks waiting at once. */
export function hasBackpressure(): boolean {
  return performance.now() < backpressureUntil;
}

/** Answers 200 only once the bytes are committed. Nothing in them is interpreted yet. It never throws. */
export async function receiveWebhook(webhook: Webhook): Promise<Answer> {
  const bytes = webhook.body.length;
  if (bytes > MAX_WEBHOOK_BYTES) return TOO_LARGE;
  if (waiting.count >= MAX_WAITING || waiting.bytes + bytes > MAX_WAITING_BYTES) return UNAVAILABLE;
  waiting.count += 1;
  waiting.bytes += bytes;
  if (waiting.count >= BACKPRESSURE.waiting) backpressureUntil = performance.now() + BACKPRESSURE.lastsMs;
  try {
    return await receive(webhook);
  } catch (err) {
    // Requests that shared a commit share its error, and one line in the log.
    if (err !== lastFailure) log.error({ err }, "A webhook could not be stored, and was answered with 503");
    lastFailure = err;
    return UNAVAILABLE;
  } finally {
    waiting.count -= 1;
    waiting.bytes -= bytes;
  }
}

import type { IncomingMessage, ServerResponse } from "node:http";
import { MAX_WEBHOOK_BYTES, receiveWebhook } from "@/lib/ingest/pipeline/receive";
import { withDeadline } from "@/lib/infra/runtime/deadline";
import { log } from "@/lib/infra/runtime/log";
import { clientAddress } from "@/lib/infra/net/peer";
import { errorBody, reply } from "./replies";

export const HOOK_PREFIX = "/api/hooks/";
const LINGER_MS = 2000;
/** A provider retries a 503. If the first copy is stored after all, the second is recognised as a repeat. */
const STORE_TIMEOUT_MS = 12_000;
const TOO_LARGE = errorBody("too_large", "A webhook's body may be at most 1 MB.");
const NOT_STORED = errorBody("unavailable", "The webhook was not stored. Send it again.");

/** Replies since this process started, by status. */
export const hookReplies = new Map<number, number>();

function count(status: number): void {
  hookReplies.set(status, (hookReplies.get(status) ?? 0) + 1);
}

/** Answers at once but closes a moment later: a sender that is cut off while it writes never sees the answer. */
function refuseSize(request: IncomingMessage, response: ServerResponse): void {
  count(413);
  response.writeHead(413, {
    "content-type": "application/json",
    "content-length": TOO_LARGE.length,
    connection: "close",
  });
  response.write(TOO_LARGE);
  const timer = setTimeout(() => response.destroy(), LINGER_MS);
  let discarded = 0;
  request.removeAllListeners("data").removeAllListeners("end");
  request.on("data", (chunk: Buffer) => {
    if ((discarded += chunk.length) > 16 * MAX_WEBHOOK_BYTES) request.pause();
  });
  request.on("end", () => {
    clearTimeout(timer);
    response.end();
  });
}

async function answer(request: IncomingMessage, response: ServerResponse, body: Buffer): Promise<void> {
  const { headers, socket, url = "" } = request;
  const query = url.indexOf("?");
  const token = url.slice(HOOK_PREFIX.length, query < 0 ? undefined : query).replace(/\/$/, "");
  let result = { status: 503, body: NOT_STORED };
  try {
    const address = clientAddress(socket.remoteAddress ?? "", headers["x-forwarded-for"]?.toString());
    result = await withDeadline(receiveWebhook({ token, body, headers, address }), STORE_TIMEOUT_MS, result);
  } catch (error) {
    log.error({ err: error }, "A webhook could not be received");
  }
  count(result.status);
  reply(response, result.status, result.body);
}

/** The hot path: every webhook comes through here, and never through Next. */
export function handleHook(request: IncomingMessage, response: ServerResponse): void {
  if (Number(request.headers["content-length"]) > MAX_WEBHOOK_BYTES) return refuseSize(request, response);
  const chunks: Buffer[] = [];
  let size = 0;
  request.on("data", (chunk: Buffer) => {
    if ((size += chunk.length) > MAX_WEBHOOK_BYTES) refuseSize(request, response);
    else chunks.push(chunk);
  });
  request.on("end", () => void answer(request, response, Buffer.concat(chunks, size)));
}

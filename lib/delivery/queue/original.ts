import { decryptConfig, providerOf } from "@/lib/providers/config";
import type { Original } from "@/lib/delivery/channels/types";
import type { MessageSource } from "@/lib/shared/model/events";
import { isLaterPart } from "@/lib/ingest/pipeline/event-limits";
import { readPayloads } from "@/lib/ingest/pipeline/read";
import { UnreadableError } from "@/lib/providers/errors";
import { maskSecrets } from "@/lib/providers/shared/masking";
import type { Provider } from "@/lib/providers/types";
import { decrypt } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { storableJson } from "@/lib/shared/text/strings";

/** Whether `payload` is the one that was stored, with its secrets masked, as `masked`. */
function matchesStored(provider: Provider, payload: unknown, masked: string): boolean {
  try {
    return JSON.stringify(storableJson(provider.normalise(payload).payload)) === masked;
  } catch (error) {
    if (error instanceof UnreadableError) return false;
    throw error;
  }
}

/**
 * An event as its provider sent it, signed afresh with the connection's secrets. A webhook about one event keeps its
 * exact bytes; an event from a queue, mail or file is its own part of that, as JSON.
 */
export async function loadOriginal(eventId: string): Promise<Original | undefined> {
  const event = await db().event.findUnique({
    where: { id: eventId },
    select: { messageId: true, payload: true, source: true },
  });
  // Herald's alert about a failure notice has a message, but no provider's event. Of an event in parts, the first sends it.
  if (!event || event.source === "herald" || isLaterPart(event.payload)) return undefined;
  const message = event.messageId
    ? await db().message.findUnique({ where: { id: event.messageId }, include: { connection: true } })
    : null;
  if (!message) return undefined;
  const provider = providerOf(message.connection);
  const received = decrypt(message.body);
  const payloads = await readPayloads(provider, { source: message.source as MessageSource, body: received });
  const masked = JSON.stringify(maskSecrets(event.payload));
  const alone = payloads.length === 1;
  const payload = alone ? payloads[0] : payloads.find((candidate) => matchesStored(provider, candidate, masked));
  if (payload === undefined) return undefined;
  const body = alone && message.source === "webhook" ? received : Buffer.from(JSON.stringify(payload));
  return { body, headers: provider.webhook?.sign(body, decryptConfig(message.connection), new Date()) ?? {} };
}

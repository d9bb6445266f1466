import type { MessageSource } from "@/lib/shared/model/events";
import { UnreadableError } from "@/lib/providers/errors";
import type { NormalisedEvent, Provider } from "@/lib/providers/types";
import { decrypt } from "@/lib/infra/runtime/crypto";
import { log } from "@/lib/infra/runtime/log";
import { plural } from "@/lib/shared/text/strings";
import { readPayloads } from "./read";

/** What a message turned out to hold. */
export interface Reading {
  events: { payload: unknown; event: NormalisedEvent }[];
  failedCount: number;
  /** Why it, or a part of it, could not be read. */
  cause?: string;
}

function causeOf(err: unknown): string {
  if (err instanceof UnreadableError) return err.message;
  log.error({ err }, "Reading a message failed in an unforeseen way");
  return "Herald failed while reading it, and its log has the cause. Reprocess it after an upgrade.";
}

/** Never throws. One payload that cannot be read does not keep the others of its message out. */
export async function interpret(
  provider: Provider,
  message: { source: MessageSource; body: Buffer },
): Promise<Reading> {
  let payloads: unknown[];
  try {
    payloads = await readPayloads(provider, { source: message.source, body: decrypt(message.body) });
  } catch (error) {
    return { events: [], failedCount: 1, cause: causeOf(error) };
  }
  const reading: Reading = { events: [], failedCount: 0 };
  let firstCause = "";
  for (const payload of payloads) {
    try {
      reading.events.push({ payload, event: provider.normalise(payload) });
    } catch (error) {
      reading.failedCount += 1;
      firstCause ||= causeOf(error);
    }
  }
  if (payloads.length === 0) return { ...reading, cause: "It holds no event." };
  if (reading.failedCount === 0) return reading;
  const share =
    payloads.length > 1 ? `${reading.failedCount} of its ${plural(payloads.length, "event")} could not be read. ` : "";
  return { ...reading, cause: share + firstCause };
}

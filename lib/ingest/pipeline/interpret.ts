import type { MessageSource } from "@/lib/shared/model/events";
import { UnreadableError } from "@/lib/providers/errors";
import type { NormalisedEvent } from "@/lib/providers/types";
import { decrypt } from "@/lib/infra/runtime/crypto";
import { log } from "@/lib/infra/runtime/log";
import { plural } from "@/lib/shared/text/strings";
import { readPayloads } from "./read";
import { inTimeSlices } from "@/lib/infra/runtime/time-slice";
import { providerOf } from "@/lib/providers/config";
import type { ClaimedConnection } from "./claim.sql";
import { MAX_EVENT_BYTES, shortenPayload, splitByDomains } from "./event-limits";
import { readFailureNotice } from "./failure-notice";

/** What a message turned out to contain. */
export interface Reading {
  events: { payload: unknown; event: NormalisedEvent }[];
  failedCount: number;
  /** Why it, or a part of it, could not be read. */
  cause?: string;
  /** Its one event is Herald's alert that webhooks were missed. */
  isFailureNotice?: boolean;
}

function causeOf(err: unknown): string {
  if (err instanceof UnreadableError) return err.message;
  log.error({ err }, "Reading a message failed unexpectedly");
  return "Herald failed while reading it, and its log has the cause. Reprocess it after an upgrade.";
}

/** Never throws. One payload that cannot be read does not keep the others of its message out. */
export async function interpret(
  connection: ClaimedConnection,
  message: { source: MessageSource; body: Buffer },
): Promise<Reading> {
  const provider = providerOf(connection);
  let payloads: unknown[];
  try {
    const received = { source: message.source, body: decrypt(message.body) };
    const notice = await readFailureNotice(connection, received);
    if (notice) return { events: [{ payload: {}, event: notice }], failedCount: 0, isFailureNotice: true };
    payloads = await readPayloads(provider, received);
  } catch (error) {
    return { events: [], failedCount: 1, cause: causeOf(error) };
  }
  const reading: Reading = { events: [], failedCount: 0 };
  let firstCause = "";
  for await (const whole of inTimeSlices(payloads)) {
    try {
      const payload = message.body.length > MAX_EVENT_BYTES ? shortenPayload(whole) : whole;
      for (const event of splitByDomains(provider.normalise(payload))) reading.events.push({ payload, event });
    } catch (error) {
      reading.failedCount += 1;
      firstCause ||= causeOf(error);
    }
  }
  if (payloads.length === 0) return { ...reading, cause: "It contains no event." };
  if (reading.failedCount === 0) return reading;
  const share =
    payloads.length > 1 ? `${reading.failedCount} of its ${plural(payloads.length, "event")} could not be read. ` : "";
  return { ...reading, cause: share + firstCause };
}

import { z } from "zod";
import { MASK } from "@/lib/providers/shared/masking";
import { customHeaders, destinationUrl, headersField, hostOf, post } from "../http";
import { keptBody } from "../sent-request";
import { defineKind, type Original } from "../types";

/** The end of the cause that marks a delivery with nothing to send. Recover leaves those out. */
export const NO_ORIGINAL = "no message from a provider for this event.";

const TEST: Original = { body: Buffer.from('{"type":"herald.test"}'), headers: {} };

export const passthrough = defineKind({
  id: "passthrough",
  description: "The provider's own payload and signature, for a receiver that you already run.",
  warning:
    "The payload is not masked. It includes whatever secrets the original held, such as mailbox passwords, and the provider's webhook key travels in its headers where the provider sends one.",
  config: z.object({ url: destinationUrl, headers: customHeaders }),
  fields: [
    {
      name: "url",
      label: "Receiver URL",
      type: "url",
      placeholder: "https://billing.example.com/hooks/registrar",
      help: "The address that the provider used to call.",
      required: true,
      address: true,
    },
    headersField,
  ],
  setupSteps: [
    {
      title: "Keep your secrets",
      text: "Herald signs with the connection's webhook secrets, so give the connection the ones your receiver already checks.",
    },
    {
      title: "Choose the events",
      text: "In the connection's notification settings, turn on this destination's column. Leave it off for other providers.",
    },
    {
      title: "Try it with a replay",
      text: "Send test posts a small unsigned body, which a strict receiver refuses. Replay an event to try a signed one.",
    },
  ],
  limits: { atOnce: 16 },
  target: hostOf,
  async send({ id, events: [event], occasion }, { url, headers: custom }, context) {
    const original = occasion === "test" ? TEST : await context.original(event.id);
    if (!original) return { outcome: "skipped", error: `Herald has ${NO_ORIGINAL}` };
    const headers = { ...custom, ...original.headers };
    const secrets = Object.entries(headers).flatMap(([name, value]) => (name === "content-type" ? [] : [value]));
    const result = await post({ url, body: original.body, headers: { ...headers, "herald-delivery": id }, secrets });
    const stored = JSON.stringify(event.payload ?? null);
    const note = "The provider’s original was sent. This is Herald’s copy of it, with secrets hidden.";
    return {
      ...result,
      request: result.request && { ...result.request, ...keptBody(stored, note) },
      // A receiver that repeats the body in its answer would otherwise put the original's secrets in the delivery log.
      ...(stored.includes(MASK) && result.reply && { reply: "Not kept, as the payload holds secrets." }),
    };
  },
});

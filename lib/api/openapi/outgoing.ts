import { z } from "zod";
import { eventWithPayloadSchema } from "@/lib/core/events/schemas";
import { instant } from "@/lib/shared/schemas";
import { JSON_TYPE, type Operation } from "./operation";
import { replySchema } from "./schemas";

const HEADERS = {
  "webhook-id": "The same on every retry. A replay gets a new one.",
  "webhook-timestamp": "When this attempt was signed, in Unix seconds.",
  "webhook-signature":
    "`v1,` and the Base64 HMAC-SHA256 of `id.timestamp.body`. For a day after a rotation there are two, with a space between.",
};

const body = z.object({
  type: z.string().describe("The provider's own type."),
  timestamp: instant.describe("When the event occurred."),
  data: eventWithPayloadSchema,
});

/** What a webhook destination receives. */
export function outgoingWebhook(): Operation {
  return {
    operationId: "receiveEvent",
    tags: ["Destinations"],
    summary: "What a webhook destination receives",
    description:
      "One request for each event, at least once, signed to the Standard Webhooks specification with the destination's `secret`.",
    security: [],
    parameters: Object.entries(HEADERS).map(([name, description]) => ({
      name,
      in: "header",
      required: true,
      description,
      schema: { type: "string" },
    })),
    requestBody: { required: true, content: { [JSON_TYPE]: { schema: replySchema(body) } } },
    responses: {
      "2XX": { description: "Delivered." },
      default: { description: "Not delivered. The delivery log keeps the answer." },
    },
  };
}

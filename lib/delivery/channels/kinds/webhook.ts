import { z } from "zod";
import { customHeaders, destinationUrl, headersField, hostOf, post } from "../http";
import { signatureHeaders } from "../signing";
import { defineKind } from "../types";

export const webhook = defineKind({
  id: "webhook",
  description: "One signed JSON request per event, in the same shape for every provider.",
  signed: true,
  config: z.object({ url: destinationUrl, headers: customHeaders }),
  fields: [
    {
      name: "url",
      label: "Endpoint URL",
      type: "url",
      placeholder: "https://billing.example.com/hooks/herald",
      required: true,
      address: true,
    },
    headersField,
  ],
  setupSteps: [
    { title: "Accept a POST", text: "The body is {type, timestamp, data}. Answer with any 2xx within 15 seconds." },
    {
      title: "Verify the signature",
      text: "Herald shows a signing secret once, when you save. Any Standard Webhooks library can check requests with it.",
    },
    { title: "Drop repeats", text: "A retry keeps its webhook-id header. A replay gets a new one." },
  ],
  limits: { atOnce: 16 },
  target: hostOf,
  send({ id, occasion, events: [event] }, { url, headers = {} }, { secrets }) {
    const body = JSON.stringify({ type: event.type, timestamp: event.occurredAt, data: event });
    return post({
      url,
      body,
      headers: {
        ...headers,
        ...(occasion === "replay" && { "herald-replay": "true" }),
        ...signatureHeaders(id, body, secrets),
      },
      secrets: Object.values(headers),
    });
  },
});

import { MAX_WEBHOOK_BYTES } from "@/lib/ingest/pipeline/receive";
import { defineEndpoint } from "../endpoint";

export const receiveWebhook = defineEndpoint({
  method: "POST",
  path: "/api/hooks/{token}",
  tag: "Installation",
  summary: "Receive a provider's webhook",
  description:
    "Answers 200 once the body is stored; 401 for a wrong signature, 404 for an unknown URL, 413 over 1 MB, and 503 when it could not be stored.",
  access: "public",
  upload: MAX_WEBHOOK_BYTES,
  produces: ["application/json"],
});

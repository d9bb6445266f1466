import { expiredSchema, retentionSchema } from "@/lib/core/retention/schemas";
import { defineEndpoint } from "../endpoint";

const tag = "Retention";

export const getRetention = defineEndpoint({
  method: "GET",
  path: "/api/v1/retention",
  tag,
  summary: "Get how long messages, attempts and events are kept",
  access: "admin",
  response: retentionSchema,
});

export const setRetention = defineEndpoint({
  method: "PATCH",
  path: "/api/v1/retention",
  tag,
  summary: "Set how long messages, attempts and events are kept",
  description: "Purging starts at once and cannot be undone. It changes no domain's state, timeline or problems.",
  access: "admin",
  body: retentionSchema.partial(),
  response: retentionSchema,
});

export const previewRetention = defineEndpoint({
  method: "POST",
  path: "/api/v1/retention/preview",
  tag,
  summary: "Count what retention settings would remove now",
  access: "admin",
  body: retentionSchema.partial(),
  response: expiredSchema,
});

import { defineEndpoint } from "@/lib/api/endpoint";

export const followChanges = defineEndpoint({
  method: "GET",
  path: "/api/v1/live",
  tag: "Events",
  summary: "Hear when something changes",
  description:
    "Server-sent events. Each one's data names what to read again, such as `events` or `deliveries`. A new stream starts by naming everything. For the events themselves, follow the feed.",
  access: "viewer",
  produces: ["text/event-stream"],
});

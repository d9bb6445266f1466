import { z } from "zod";
import { deliveryDetailSchema, deliveryFilter, deliverySchema, verdictSchema } from "@/lib/delivery/queue/schemas";
import { defineEndpoint } from "../endpoint";
import { pageOf, pageQuery } from "@/lib/shared/schemas";

const tag = "Deliveries";

export const listDeliveries = defineEndpoint({
  method: "GET",
  path: "/api/v1/deliveries",
  tag,
  summary: "List deliveries, newest first",
  access: "viewer",
  query: deliveryFilter.extend(pageQuery.shape),
  response: pageOf(deliverySchema),
});

export const getDelivery = defineEndpoint({
  method: "GET",
  path: "/api/v1/deliveries/{id}",
  tag,
  summary: "One delivery, with its attempts",
  access: "viewer",
  response: deliveryDetailSchema,
});

export const retryDelivery = defineEndpoint({
  method: "POST",
  path: "/api/v1/deliveries/{id}/retry",
  tag,
  summary: "Try a waiting, failed or skipped delivery now",
  description: "It keeps its `webhook-id`, and does not wait for a `Retry-After`.",
  access: "member",
  response: deliveryDetailSchema,
});

export const explainRouting = defineEndpoint({
  method: "GET",
  path: "/api/v1/events/{id}/routing",
  tag,
  summary: "Why the inbox and each destination was or was not told of an event",
  access: "viewer",
  response: z.object({ data: z.array(verdictSchema) }),
});

import { z } from "zod";
import { choice, idInput, instant, oneOf, text, timeInput } from "@/lib/shared/schemas";
import { DESTINATION_KINDS } from "@/lib/shared/model/destinations";
import { sentRequestSchema } from "@/lib/delivery/channels/sent-request";
import { eventSchema } from "@/lib/core/events/schemas";
import { DELIVERY_ORIGINS, DELIVERY_STATUS_FILTERS, DELIVERY_STATUSES } from "@/lib/shared/model/deliveries";

export const deliveryFilter = z
  .object({
    eventId: idInput,
    destinationId: idInput,
    status: choice(DELIVERY_STATUS_FILTERS).describe("`retrying` is `pending` after a failed attempt."),
    domain: text(300).describe("Of its event, in Unicode or ASCII."),
    q: text(200).describe("A part of a domain's name, or words from its event's summary."),
    origin: choice(DELIVERY_ORIGINS),
    replayId: idInput,
    from: timeInput().describe("Created at or after."),
    to: timeInput("end").describe("Created at or before."),
  })
  .partial();
export type DeliveryFilter = z.output<typeof deliveryFilter>;

export const deliverySchema = z.object({
  id: z.string().describe("Sent as `webhook-id`."),
  eventId: z.string(),
  event: eventSchema.pick({ provider: true, type: true, summary: true }),
  destinationId: z.string(),
  destination: z.object({
    name: z.string(),
    kind: oneOf(DESTINATION_KINDS),
    enabled: z.boolean(),
    ownerId: z.string().nullable(),
  }),
  status: oneOf(DELIVERY_STATUSES),
  cause: z.string().nullable().describe("Why it last failed, or was skipped."),
  origin: oneOf(DELIVERY_ORIGINS),
  replayId: z.string().nullable(),
  requestedBy: z.string().nullable().describe("Who asked for the replay."),
  replacedById: z.string().nullable().describe("The replay's delivery that took its place."),
  attemptCount: z.number(),
  nextAttemptAt: instant.nullable(),
  createdAt: instant,
  finishedAt: instant.nullable(),
});
export type ApiDelivery = z.output<typeof deliverySchema>;

const attemptSchema = z.object({
  id: z.string(),
  at: instant,
  succeeded: z.boolean(),
  statusCode: z.number().nullable().describe("The HTTP or SMTP status, where there was an answer."),
  durationMs: z.number(),
  reply: z.string().nullable().describe("The start of the answer. From a destination with a URL, only admins get it."),
  error: z.string().nullable(),
});
export type ApiAttempt = z.output<typeof attemptSchema>;

export const deliveryDetailSchema = deliverySchema.extend({
  attempts: z.array(attemptSchema).describe("The latest 100, newest first."),
  request: sentRequestSchema.nullable().describe("What the latest attempt sent, with secrets hidden."),
});
export type ApiDeliveryDetail = z.output<typeof deliveryDetailSchema>;

export const verdictSchema = z.object({
  destinationId: z.string().describe("Or `inbox`."),
  name: z.string(),
  kind: oneOf(DESTINATION_KINDS).nullable(),
  reason: z.string(),
  explanation: z.string(),
});
export type Verdict = z.input<typeof verdictSchema>;

import { problemSchema } from "@/lib/core/problems/schemas";
import { z } from "zod";
import { instant, oneOf, stored } from "@/lib/shared/schemas";
import type { DomainFacts } from "@/lib/shared/model/domains";
import { SENDER_IDS } from "@/lib/shared/model/providers";
import { CATEGORIES, EVENT_SOURCES, OUTCOMES, SEVERITIES } from "@/lib/shared/model/events";

const PROVIDER_ACK_STATES = ["none", "waiting", "done", "failed"] as const;

export const eventNoteSchema = z.object({ id: z.string(), text: z.string(), author: z.string(), createdAt: instant });

/** An event as lists and outgoing webhooks give it. */
export const eventSchema = z.object({
  id: z.string(),
  provider: oneOf(SENDER_IDS),
  connectionId: z.string().nullable(),
  connectionName: z.string().nullable(),
  externalId: z.string().nullable().describe("The provider's id for the event."),
  source: oneOf(EVENT_SOURCES),
  type: z.string().describe("The provider's own type."),
  category: oneOf(CATEGORIES),
  outcome: oneOf(OUTCOMES),
  severity: oneOf(SEVERITIES),
  summary: z.string(),
  domains: z.array(z.string()).describe("Lower-case ASCII names."),
  details: stored(z.array(z.object({ label: z.string(), value: z.string() }))),
  facts: stored(z.record(z.string(), z.unknown()) as z.ZodType<DomainFacts>).describe(
    "What the event states about its domains.",
  ),
  occurredAt: instant,
  receivedAt: instant,
  history: z.boolean().describe("Imported as old news, so it notified nobody."),
  inInbox: z.boolean(),
  acknowledgedAt: instant.nullable(),
  acknowledgedBy: z.string().nullable(),
  note: z.string().nullable().describe("Of the present acknowledgement."),
  notes: z.array(eventNoteSchema).describe("Every note on it, oldest first. Undoing an acknowledgement removes none."),
  providerAck: oneOf(PROVIDER_ACK_STATES),
  problems: z
    .array(problemSchema)
    .describe(
      "Those that it opened, changed or resolved, as they are now. The most urgent come first, and at most 20.",
    ),
  customer: z.string().nullable().describe("Of its domain, or of the first of its domains."),
  link: z.string().nullable().describe("For a summary, the path of the page that lists what it sums up."),
});
export type ApiEvent = z.output<typeof eventSchema>;

export const eventWithPayloadSchema = eventSchema.extend({
  payload: z.unknown().describe("The provider's payload, secrets masked."),
});
export type ApiEventWithPayload = z.output<typeof eventWithPayloadSchema>;

export const eventDetailSchema = eventWithPayloadSchema.extend({
  messageId: z.string().nullable().describe("The message that it came in, for as long as that is kept."),
  arrivalNote: z.string().nullable().describe("How the sender was verified, or where the message was found."),
  providerAckError: z.string().nullable().describe("Why the provider ACK last failed."),
});
export type ApiEventDetail = z.output<typeof eventDetailSchema>;

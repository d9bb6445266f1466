import { z } from "zod";
import { instant, oneOf } from "@/lib/shared/schemas";
import { CATEGORIES, EVENT_SOURCES, OUTCOMES, SEVERITIES } from "@/lib/shared/model/events";
import { problemSchema } from "@/lib/core/problems/schemas";
import { NOTE_ACTIONS, PROBLEM_KINDS } from "@/lib/shared/model/problems";
import { SENDER_IDS } from "@/lib/shared/model/providers";
import { registryCheckSchema, registrySchema } from "./registry";
import { TRACKED } from "./changes";
import { DOMAIN_STATUSES, VERIFICATION_STATES } from "@/lib/shared/model/domains";

const date = z.string().nullable();

export const domainSchema = z.object({
  name: z.string().describe("Lower-case ASCII."),
  unicodeName: z.string(),
  status: oneOf(DOMAIN_STATUSES),
  inPortfolio: z.boolean(),
  expiresOn: date,
  renewBy: date.describe("The provider's own deadline for renewing."),
  deadline: date.describe("The earlier of `expiresOn` and `renewBy`."),
  autoRenew: z.boolean().nullable(),
  nameservers: z.array(z.string()).describe("Empty when no provider has stated them."),
  provider: oneOf(SENDER_IDS).nullable(),
  connectionId: z.string().nullable().describe("The connection that manages it now, or did last."),
  providerUrl: z.string().nullable().describe("Where a person manages it at that connection’s provider."),
  tags: z.array(z.string()),
  customer: z.string().nullable(),
  mutedUntil: instant.nullable().describe("In the year 9999 when the mute has no end date."),
  lastEventAt: instant,
  registry: registrySchema.nullable().describe("Its public record, as last read. What a registry omits is null."),
  problems: z.array(problemSchema).describe("Open and snoozed ones, the most urgent first."),
});
export type ApiDomain = z.output<typeof domainSchema>;

const valuesSchema = z.object({
  status: oneOf(DOMAIN_STATUSES),
  registeredOn: date,
  expiresOn: date,
  renewBy: date,
  redemptionEndsOn: date,
  autoRenew: z.boolean().nullable(),
  transferLock: z.boolean().nullable(),
  registrar: z.string().nullable().describe("As a file or the registry names it."),
  nameservers: z.array(z.string()),
  verification: z
    .object({ state: oneOf(VERIFICATION_STATES), deadlines: z.array(z.object({ kind: z.string(), at: z.string() })) })
    .nullable(),
  setBy: z.record(z.string(), z.string()).describe("For each known value, the id of the event that last stated it."),
});
export type DomainValues = z.output<typeof valuesSchema>;

const place = z.object({
  connectionId: z.string().nullable(),
  connectionName: z.string().nullable(),
  provider: oneOf(SENDER_IDS),
});
export type Place = z.output<typeof place>;

export const domainDetailSchema = domainSchema.extend({
  ...valuesSchema.shape,
  connectionName: z.string().nullable(),
  registryCheck: registryCheckSchema.nullable().describe("Null while registry checks are off."),
  categories: z.array(oneOf(CATEGORIES)).describe("The categories of the events in its timeline."),
  holdings: z
    .array(
      place.extend({
        ...valuesSchema.shape,
        current: z.boolean(),
        connectionDeleted: z.boolean(),
        rank: oneOf(["provider", "registry", "file", "mention"]).describe(
          "A mention is a mirror, a hosted zone or a draft order, and decides nothing.",
        ),
      }),
    )
    .describe("What each connection has said about it. One with no connection comes from a file or the registry."),
  move: z
    .object({ from: place, to: place, done: z.boolean() })
    .nullable()
    .describe("Between two of your own connections."),
});
export type ApiDomainDetail = z.output<typeof domainDetailSchema>;

export const noteSchema = z.object({
  kind: z.literal("note"),
  id: z.string(),
  occurredAt: instant,
  action: oneOf(NOTE_ACTIONS).describe(
    "`noted` for a note on the domain itself, and `noted_event` for one on an event. The others are about a problem.",
  ),
  text: z.string().describe("Empty where someone acted on a problem and left no note."),
  author: z.string(),
  problemId: z.string().nullable(),
  problemKind: oneOf(PROBLEM_KINDS).nullable(),
  until: instant.nullable().describe("The end of a snooze."),
  assignee: z.string().nullable().describe("The name of whoever was assigned."),
  eventId: z.string().nullable().describe("The event that it was written on, which may have been purged."),
  eventSummary: z.string().nullable(),
  removable: z.boolean().describe("Whether the caller may delete it."),
});
export type ApiNote = z.output<typeof noteSchema>;

const value = z.union([z.string(), z.boolean(), z.array(z.string())]);

export const timelineEventSchema = place.extend({
  kind: z.literal("event"),
  id: z.string(),
  occurredAt: instant,
  source: oneOf(EVENT_SOURCES),
  type: z.string(),
  category: oneOf(CATEGORIES),
  outcome: oneOf(OUTCOMES),
  severity: oneOf(SEVERITIES),
  summary: z.string(),
  changes: z.array(z.object({ field: oneOf(TRACKED), before: value.nullable(), after: value })),
  move: z.object({ direction: z.enum(["to", "from"]), connectionName: z.string() }).nullable(),
  acknowledgedBy: z.string().nullable(),
  note: z.string().nullable().describe("Written when it was acknowledged."),
  purged: z.boolean().describe("The event itself is no longer kept."),
});

export const timelineItemSchema = z.discriminatedUnion("kind", [timelineEventSchema, noteSchema]);
export type TimelineItem = z.output<typeof timelineItemSchema>;

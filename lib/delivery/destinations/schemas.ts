import { z } from "zod";
import { choice, instant, nameInput, oneOf, text } from "@/lib/shared/schemas";
import { mailServerSchema } from "@/lib/infra/mail/server";
import { fieldSchema, setupStepSchema } from "@/lib/shared/forms/fields";
import { MAIL_AUTH_METHODS } from "@/lib/shared/forms/microsoft-365";
import { SEVERITIES } from "@/lib/shared/model/events";
import { NOTIFY_ON } from "@/lib/shared/model/routing";
import { DESTINATION_KINDS, DESTINATION_STATUSES, SCHEDULES } from "@/lib/shared/model/destinations";

const MAX_LIST = 200;
const WEEK_IN_MINUTES = 10_080;

function wholeNumber(min: number, max: number): z.ZodNumber {
  const advice = `Must be a whole number from ${min} to ${max.toLocaleString("en")}.`;
  return z.number(advice).int(advice).min(min, advice).max(max, advice);
}

function listOf(item: z.ZodString): z.ZodType<string[], string[]> {
  return z
    .array(item, "Must be a list.")
    .max(MAX_LIST, `At most ${MAX_LIST}.`)
    .transform((items) => [...new Set(items.filter(Boolean))]);
}

const pattern = text(253)
  .toLowerCase()
  .regex(/^[^\s/:@,?]*$/, "Must be a domain name in which * stands for anything, such as *.de or shop*.");

export const configInput = z.record(z.string(), z.unknown(), "Must be an object with the settings of this kind.");

/** Everything about a destination that can be changed. */
export const destinationChanges = z
  .object({
    kind: choice(DESTINATION_KINDS).describe("It cannot be changed."),
    name: nameInput,
    config: configInput.describe("Merged into what is stored. A secret that is left out is kept; null clears a value."),
    enabled: z.boolean("Must be true or false."),
    notifyOn: choice(NOTIFY_ON).describe("Decides for event types that nobody has toggled."),
    minSeverity: choice(SEVERITIES),
    domainPatterns: listOf(pattern).describe(
      "With patterns or tags, only events of a domain that matches one of them.",
    ),
    tags: listOf(text(100)),
    schedule: choice(SCHEDULES).describe("Digests are for email and chat. Critical events are always sent at once."),
    digestHour: wholeNumber(0, 23).describe("For a daily digest, in the workspace's time zone."),
    escalateAfterMinutes: wholeNumber(1, WEEK_IN_MINUTES)
      .nullable()
      .describe("Also send it critical events that are still unacknowledged after this long."),
  })
  .partial();
export type DestinationChanges = z.output<typeof destinationChanges>;

export const newDestination = destinationChanges.extend({
  kind: choice(DESTINATION_KINDS),
  name: nameInput,
  config: configInput,
});
export type NewDestination = z.output<typeof newDestination>;

export const destinationSchema = z.object({
  id: z.string(),
  kind: oneOf(DESTINATION_KINDS),
  name: z.string(),
  target: z.string().describe("Where it sends, without any secret part."),
  config: z
    .record(z.string(), z.unknown())
    .describe("Without its secrets. Only admins get more of a `url` than its origin."),
  storedSecrets: z.array(z.string()).describe("The secret settings that have a value."),
  ownerId: z.string().nullable().describe("The member whose personal destination it is."),
  enabled: z.boolean(),
  status: oneOf(DESTINATION_STATUSES),
  signed: z.boolean(),
  groups: z.boolean().describe("Whether bursts and digests become one message."),
  notifyOn: oneOf(NOTIFY_ON),
  minSeverity: oneOf(SEVERITIES),
  domainPatterns: z.array(z.string()),
  tags: z.array(z.string()),
  schedule: oneOf(SCHEDULES),
  digestHour: z.number(),
  escalateAfterMinutes: z.number().nullable(),
  previousSecretUntil: instant.nullable().describe("Until then, requests are signed with the previous secret too."),
  lastSuccessAt: instant.nullable(),
  failingSince: instant.nullable(),
  lastError: z.string().nullable(),
  pausedAt: instant.nullable(),
  createdAt: instant,
});
export type ApiDestination = z.output<typeof destinationSchema>;

export const testResultSchema = z.object({
  ok: z.boolean(),
  status: z.number().optional().describe("The HTTP or SMTP status."),
  reply: z.string().optional(),
  error: z.string().optional(),
  durationMs: z.number(),
});
export type TestResult = z.output<typeof testResultSchema>;

const kindSchema = z.object({
  id: z.enum(DESTINATION_KINDS),
  description: z.string(),
  warning: z.string().optional(),
  fields: z.array(fieldSchema),
  setupSteps: z.array(setupStepSchema),
  groups: z.boolean().describe("Whether it can take digests."),
});

export const destinationKindsSchema = z.object({ data: z.array(kindSchema), hasMailServer: z.boolean() });
export type DestinationKinds = z.output<typeof destinationKindsSchema>;

export const mailSettingsSchema = z.object({
  server: z
    .object({
      host: z.string(),
      port: z.number(),
      security: mailServerSchema.shape.security,
      auth: z.enum(MAIL_AUTH_METHODS).optional().describe("Left out, it is `password`."),
      username: z.string().optional(),
      tenantId: z.string().optional(),
      clientId: z.string().optional(),
      tokenUrl: z.string().optional(),
      from: z.string(),
      storedSecrets: z.array(z.string()),
    })
    .nullable()
    .describe("The workspace's own server."),
  fallback: z.object({ host: z.string(), from: z.string() }).nullable().describe("The one from SMTP_URL."),
});
export type MailSettings = z.output<typeof mailSettingsSchema>;

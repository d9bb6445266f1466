import { z } from "zod";
import { choice, flag, instant, nameInput, oneOf } from "@/lib/shared/schemas";
import { fieldSchema, setupStepSchema } from "@/lib/shared/forms/fields";
import { httpUrl } from "@/lib/shared/forms/values";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import {
  ACK_MODES,
  ALERT_KINDS,
  ARRIVAL_DAYS,
  HEALTH_STATUSES,
  MAX_POLL_SECONDS,
  WEBHOOK_STATES,
} from "@/lib/shared/model/connections";

const SECONDS = `Must be a whole number of seconds from 1 to ${MAX_POLL_SECONDS.toLocaleString("en")}.`;

export const configInput = z.record(z.string(), z.unknown(), "Must be an object with this provider's settings.");

/** Browsers read `https:name` as a relative link, and every member sees the address. */
const panelUrl = httpUrl
  .regex(/^https?:\/\//i, "Must be an address that starts with https:// or http://.")
  .refine((url) => !/^https?:\/\/[^/?#]*@/i.test(url), "Must not hold a username or password.");

export const newConnection = z.object({
  provider: choice(PROVIDER_IDS),
  name: nameInput,
  config: configInput.default({}),
  ackMode: choice(ACK_MODES).optional(),
  pollSeconds: z.number(SECONDS).int(SECONDS).min(1, SECONDS).max(MAX_POLL_SECONDS, SECONDS).optional(),
  panelUrl: z
    .preprocess((value) => (typeof value === "string" && value.trim() === "" ? null : value), panelUrl.nullable())
    .optional()
    .describe("Where “Open at provider” leads. `{domain}` stands for the name. Null gives the provider’s own panel."),
});
export type NewConnection = z.output<typeof newConnection>;

export const connectionChanges = newConnection.pick({ ackMode: true, pollSeconds: true, panelUrl: true }).extend({
  name: nameInput.optional(),
  config: configInput.optional().describe("Only the settings to change. A blank secret is kept; null removes a value."),
  paused: flag.optional(),
  restrictSourceIps: flag.optional().describe("Accept webhooks only from the provider's documented addresses."),
});
export type ConnectionChanges = z.output<typeof connectionChanges>;

const healthIssueSchema = z.object({
  kind: z.enum([...ALERT_KINDS, "poll_failed", "acks_failing", "worker_behind"]),
  status: z.enum(["delayed", "failing"]),
  cause: z.string(),
});
export type HealthIssue = z.output<typeof healthIssueSchema>;

const healthSchema = z.object({
  status: z.enum(HEALTH_STATUSES),
  cause: z.string().nullable().describe("Why it is not healthy."),
  troubles: z.array(healthIssueSchema).describe("Everything that is wrong, worst first."),
  lastSuccessAt: instant.nullable().describe("The last good call to the provider or, with no API, the last event."),
  lastEventAt: instant.nullable(),
  nextPollAt: instant.nullable(),
  queueDepth: z.number().nullable().describe("Events on the provider's queue at the last poll."),
  unseen: z.number().describe("Of those, the ones hidden until earlier ones are acknowledged."),
  failedAcks: z.number(),
  arrivals: z
    .array(z.object({ day: z.string(), count: z.number() }))
    .describe(`The provider's events on each of the last ${ARRIVAL_DAYS} days, in UTC.`),
});
export type Health = z.input<typeof healthSchema>;

export const connectionSchema = z.object({
  id: z.string(),
  provider: oneOf(PROVIDER_IDS),
  name: z.string(),
  config: z.record(z.string(), z.unknown()).describe("Without its secrets."),
  storedSecrets: z.array(z.string()).describe("The secret settings that have a value."),
  hasApi: z.boolean().describe("Whether it has credentials for the provider's API."),
  webhookUrl: z.string().optional().describe("For admins and write keys, where the provider sends webhooks."),
  webhookState: oneOf(WEBHOOK_STATES).nullable().describe("What the provider's API last showed of Herald's webhook."),
  oldUrlUntil: instant.nullable().describe("After a rotation, until when the old URL is accepted."),
  oldSecretsUntil: instant.nullable(),
  restrictSourceIps: z.boolean(),
  panelUrl: z.string().nullable().describe("Set where it replaces the provider’s own panel link."),
  paused: z.boolean(),
  ackMode: oneOf(ACK_MODES),
  pollSeconds: z.number(),
  historyImport: z
    .object({ id: z.string().describe("For `GET /api/v1/uploads/{id}`."), running: z.boolean() })
    .nullable(),
  health: healthSchema,
  createdAt: instant,
});
export type ApiConnection = z.input<typeof connectionSchema>;

export const withSecretsSchema = connectionSchema.extend({
  secrets: z.record(z.string(), z.string()).describe("Settings that Herald generated, given this once."),
});
export type WithSecrets = z.input<typeof withSecretsSchema>;

export const testResultSchema = z.object({
  ok: z.boolean(),
  message: z.string().describe("What was found, or what to do."),
  learned: z.record(z.string(), z.unknown()).describe("Settings that the provider revealed, such as an account id."),
});
export type TestResult = z.output<typeof testResultSchema>;

export const providersSchema = z.object({
  data: z.array(
    z.object({
      id: z.enum(PROVIDER_IDS),
      name: z.string(),
      description: z.string(),
      fields: z.array(fieldSchema).readonly(),
      setupSteps: z.array(setupStepSchema).readonly(),
      capabilities: z.array(z.enum(["queue", "history", "registration", "domainList"])).readonly(),
      hasApi: z.boolean(),
      panel: z.object({ location: z.string() }).nullable().describe("Where event types are turned on at the provider."),
      webhook: z
        .object({ experimental: z.boolean(), generatesSecrets: z.boolean(), sourceIps: z.array(z.string()).readonly() })
        .nullable(),
    }),
  ),
  reachWarning: z.string().nullable().describe("Set where providers cannot send webhooks to APP_URL."),
});

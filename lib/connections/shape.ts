import { z } from "zod";
import { choice, instant, nameInput, oneOf } from "@/lib/api/schemas";
import { PROVIDER_IDS } from "@/lib/providers/ids";
import { ACK_MODES, MAX_POLL_SECONDS } from "./ids";

const SECONDS = `Must be a whole number of seconds from 1 to ${MAX_POLL_SECONDS.toLocaleString("en")}.`;

export const configInput = z.record(z.string(), z.unknown(), "Must be an object with this provider's settings.");

export const newConnection = z.object({
  provider: choice(PROVIDER_IDS),
  name: nameInput,
  config: configInput.default({}),
  ackMode: choice(ACK_MODES).optional(),
  pollSeconds: z.number(SECONDS).int(SECONDS).min(1, SECONDS).max(MAX_POLL_SECONDS, SECONDS).optional(),
});
export type NewConnection = z.output<typeof newConnection>;

export const connectionSchema = z.object({
  id: z.string(),
  provider: oneOf(PROVIDER_IDS),
  name: z.string(),
  config: z.record(z.string(), z.unknown()).describe("Without its secrets."),
  storedSecrets: z.array(z.string()).describe("The secret settings that hold a value."),
  webhookUrl: z.string().optional().describe("For admins and write keys, where the provider sends webhooks."),
  paused: z.boolean(),
  ackMode: oneOf(ACK_MODES),
  pollSeconds: z.number(),
  createdAt: instant,
});
export type ApiConnection = z.input<typeof connectionSchema>;

export const withSecretsSchema = connectionSchema.extend({
  secrets: z.record(z.string(), z.string()).describe("Settings that Herald generated, given this once."),
});

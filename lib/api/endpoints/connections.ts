import { z } from "zod";
import { HISTORY_CHOICES, OVERLAP_HOURS } from "@/lib/shared/model/connections";
import {
  configInput,
  connectionChanges,
  connectionSchema,
  newConnection,
  providersSchema,
  testResultSchema,
  withSecretsSchema,
} from "@/lib/ingest/connections/schemas";
import { defineEndpoint } from "../endpoint";
import { choice, flag, instant, okReply, pageOf, pageQuery } from "@/lib/shared/schemas";

const tag = "Connections";

export const listConnections = defineEndpoint({
  method: "GET",
  path: "/api/v1/connections",
  tag,
  summary: "List connections, oldest first",
  access: "viewer",
  query: pageQuery,
  response: pageOf(connectionSchema),
});

export const createConnection = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections",
  tag,
  summary: "Add a connection",
  access: "admin",
  body: newConnection,
  response: withSecretsSchema,
  status: 201,
});

export const getConnection = defineEndpoint({
  method: "GET",
  path: "/api/v1/connections/{id}",
  tag,
  summary: "One connection, with its health",
  access: "viewer",
  response: connectionSchema,
});

export const listProviders = defineEndpoint({
  method: "GET",
  path: "/api/v1/providers",
  tag,
  summary: "Describe each provider: its settings, set-up steps and abilities",
  access: "viewer",
  response: providersSchema,
});

export const updateConnection = defineEndpoint({
  method: "PATCH",
  path: "/api/v1/connections/{id}",
  tag,
  summary: "Edit, pause or resume a connection",
  description: "Changing the environment or API address needs the stored secrets again.",
  access: "admin",
  body: connectionChanges,
  response: withSecretsSchema,
});

export const deleteConnection = defineEndpoint({
  method: "DELETE",
  path: "/api/v1/connections/{id}",
  tag,
  summary: "Delete a connection",
  description: "With `history=remove` its events, messages and what they said of domains go too, in the background.",
  access: "admin",
  query: z.object({ history: choice(HISTORY_CHOICES).default("keep") }),
  response: okReply,
});

export const testConnectionSettings = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/test",
  tag,
  summary: "Test settings before adding a connection",
  access: "admin",
  body: newConnection.pick({ provider: true, config: true }),
  response: testResultSchema,
});

export const testConnection = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/test",
  tag,
  summary: "Test a connection",
  description: "With `config`, it tries those changes and saves nothing.",
  access: "admin",
  body: z.object({ config: configInput.optional() }),
  response: testResultSchema,
});

export const sendSampleEvent = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/sample-event",
  tag,
  summary: "Send a sample event",
  description:
    "Raises `herald.sample_event`, which names no domain and follows the connection's notification settings.",
  access: "admin",
  response: z.object({ eventId: z.string(), destinations: z.number().describe("How many it is being sent to.") }),
});

export const pollConnection = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/poll",
  tag,
  summary: "Start a poll now",
  access: "member",
  response: okReply.extend({
    heldUntil: instant.nullable().describe("Set where the provider has asked Herald to wait."),
  }),
});

export const importConnectionHistory = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/import",
  tag,
  summary: "Import the events already acknowledged at the provider",
  access: "admin",
  response: connectionSchema,
  status: 202,
});

export const setConnectionWebhook = defineEndpoint({
  method: "PUT",
  path: "/api/v1/connections/{id}/webhook",
  tag,
  summary: "Switch Herald's webhook on or off at the provider",
  description: "Gives 409 where it would replace another URL, unless `replace` is true.",
  access: "admin",
  body: z.object({ enabled: flag, replace: flag.optional() }),
  response: connectionSchema,
});

export const rotateConnectionUrl = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/rotate-url",
  tag,
  summary: "Rotate the webhook URL",
  description: `The old URL is accepted for ${OVERLAP_HOURS} hours more. A registered webhook is moved.`,
  access: "admin",
  response: connectionSchema,
});

export const rotateConnectionSecrets = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/rotate-secrets",
  tag,
  summary: "Rotate the webhook secrets that Herald generates",
  description: `The old ones are accepted for ${OVERLAP_HOURS} hours more. A registered webhook is updated.`,
  access: "admin",
  response: withSecretsSchema,
});

export const endConnectionOverlap = defineEndpoint({
  method: "DELETE",
  path: "/api/v1/connections/{id}/overlap",
  tag,
  summary: "Stop accepting the URL and secrets from before a rotation",
  access: "admin",
  response: connectionSchema,
});

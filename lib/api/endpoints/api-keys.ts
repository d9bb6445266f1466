import { z } from "zod";
import { KEY_SCOPES, ROLES } from "@/lib/shared/model/roles";
import { defineEndpoint } from "../endpoint";
import { choice, idInput, instant, nameInput, oneOf, pageOf, pageQuery, timeInput } from "@/lib/shared/schemas";

const common = { path: "/api/v1/api-keys", tag: "API keys", access: "admin" } as const;

const apiKey = z.object({
  id: z.string(),
  name: z.string(),
  scope: oneOf(KEY_SCOPES),
  status: z.enum(["active", "expired", "revoked"]),
  hint: z.string().describe("The key's last four characters."),
  createdBy: z.string(),
  maker: z
    .object({ id: z.string(), email: z.string(), role: oneOf(ROLES).nullable().describe("Null once they have left.") })
    .nullable()
    .describe("The person who made it, or who made the key that it was made with."),
  createdAt: instant,
  expiresAt: instant.nullable(),
  lastUsedAt: instant.nullable().describe("To the minute."),
  revokedAt: instant.nullable(),
});

export const listApiKeys = defineEndpoint({
  ...common,
  method: "GET",
  summary: "List API keys, newest first",
  query: pageQuery.extend({ makerId: idInput.optional().describe("Only keys whose `maker` has this id.") }),
  response: pageOf(apiKey),
});

export const createApiKey = defineEndpoint({
  ...common,
  method: "POST",
  summary: "Create an API key",
  description: "A key that is made with another key expires no later than that one.",
  body: z.object({
    name: nameInput,
    scope: choice(KEY_SCOPES).describe("A read key may do what a viewer may, and a write key what an admin may."),
    expiresAt: timeInput("end")
      .nullish()
      .describe("A time, or the last valid day in UTC. Leave it out for a key that never expires."),
  }),
  response: apiKey.extend({ key: z.string().describe("Shown only once.") }),
  status: 201,
});

export const revokeApiKey = defineEndpoint({
  ...common,
  method: "DELETE",
  path: "/api/v1/api-keys/{id}",
  summary: "Revoke an API key",
  description: "It stops working at once, and stays in the list.",
  response: apiKey,
});

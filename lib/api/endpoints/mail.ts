import { z } from "zod";
import { mailSettingsSchema, testResultSchema } from "@/lib/delivery/destinations/schemas";
import { recipients } from "@/lib/infra/mail/addresses";
import { mailServerSchema } from "@/lib/infra/mail/server";
import { defineEndpoint } from "../endpoint";

const common = { path: "/api/v1/mail-server", tag: "Mail server", access: "admin" } as const;

export const getMailServer = defineEndpoint({
  ...common,
  method: "GET",
  summary: "The mail server in use",
  response: mailSettingsSchema,
});

const secret = z.string("Must be text.").max(2000, "Must be at most 2,000 characters.").nullish();

export const saveMailServer = defineEndpoint({
  ...common,
  method: "PUT",
  summary: "Set the workspace's mail server",
  description:
    "What is left out is kept. A new host, port or encryption needs the password again, or null for none. With `auth: microsoft365`, that and a new `tokenUrl` need `clientSecret` again.",
  body: mailServerSchema.partial().extend({ username: secret, password: secret }),
  response: mailSettingsSchema,
});

export const removeMailServer = defineEndpoint({
  ...common,
  method: "DELETE",
  summary: "Remove the workspace's mail server, and fall back on SMTP_URL",
  response: mailSettingsSchema,
});

export const testMailServer = defineEndpoint({
  ...common,
  method: "POST",
  path: "/api/v1/mail-server/test",
  summary: "Send a test email",
  body: z.object({ to: recipients }),
  response: testResultSchema,
});

import { z } from "zod";
import { instant } from "@/lib/shared/schemas";
import { fieldSchema, setupStepSchema } from "@/lib/shared/forms/fields";

export const mailboxReply = z.object({
  supported: z.boolean().describe("Whether the provider sends emails that Herald can read."),
  purpose: z.string().describe("What a mailbox is good for at this provider."),
  fields: z.array(fieldSchema),
  microsoft365Steps: z.array(setupStepSchema).describe("What to do at Microsoft before signing in with OAuth."),
  mailbox: z
    .object({
      config: z.record(z.string(), z.unknown()).describe("The settings, without the password or client secret."),
      status: z.enum(["healthy", "checking", "failing", "paused"]),
      lastError: z.string().nullable(),
      lastSuccessAt: instant.nullable(),
      lastMailAt: instant.nullable(),
      nextCheckAt: instant,
      rejected: z.number().describe("Emails rejected because of their sender."),
    })
    .nullable(),
});

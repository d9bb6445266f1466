import { z } from "zod";
import { instant } from "@/lib/shared/schemas";
import { fieldSchema } from "@/lib/shared/forms/fields";

export const mailboxReply = z.object({
  supported: z.boolean().describe("Whether the provider sends event emails."),
  fields: z.array(fieldSchema),
  mailbox: z
    .object({
      config: z.record(z.string(), z.unknown()).describe("The settings, without the password."),
      status: z.enum(["healthy", "checking", "failing", "paused"]),
      lastError: z.string().nullable(),
      lastSuccessAt: instant.nullable(),
      lastMailAt: instant.nullable(),
      nextCheckAt: instant,
      rejected: z.number().describe("Event emails kept back because of their sender."),
    })
    .nullable(),
});

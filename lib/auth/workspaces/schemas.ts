import { z } from "zod";
import { passwordInput } from "@/lib/shared/model/passwords";
import { emailInput, nameInput, text } from "@/lib/shared/schemas";

export const setupInput = z.object({
  token: text(500),
  email: emailInput,
  password: passwordInput,
  workspace: nameInput,
  name: text(100).optional(),
  timeZone: text(100).optional(),
  createApiKey: z.boolean().optional(),
});
export type SetupInput = z.output<typeof setupInput>;

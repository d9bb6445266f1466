import { z } from "zod";
import { passwordInput } from "@/lib/shared/model/passwords";
import { defineEndpoint } from "../endpoint";
import { emailInput, nameInput, text } from "@/lib/shared/schemas";

export const setUp = defineEndpoint({
  method: "POST",
  path: "/api/setup",
  tag: "Installation",
  summary: "Create the first owner and workspace",
  description: "Works once, with the token that `herald start` prints.",
  access: "public",
  body: z.object({
    token: text(500),
    email: emailInput,
    password: passwordInput,
    workspace: nameInput,
    name: text(100).optional(),
    timeZone: text(100).optional(),
    createApiKey: z.boolean().optional(),
  }),
  response: z.object({ apiKey: z.string().optional() }),
});

import { z } from "zod";
import { setupInput } from "@/lib/auth/workspaces/schemas";
import { defineEndpoint } from "../endpoint";

export const setUp = defineEndpoint({
  method: "POST",
  path: "/api/setup",
  tag: "Installation",
  summary: "Create the first owner and workspace",
  description: "Works once, with the token that `herald start` prints.",
  access: "public",
  body: setupInput,
  response: z.object({ apiKey: z.string().optional() }),
});

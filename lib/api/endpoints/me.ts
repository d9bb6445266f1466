import { z } from "zod";
import { meSchema } from "@/lib/auth/sessions/schemas";
import { defineEndpoint } from "../endpoint";
import { idInput, okReply } from "@/lib/shared/schemas";

export const getMe = defineEndpoint({
  method: "GET",
  path: "/api/v1/me",
  tag: "Account",
  summary: "The signed-in person and their workspaces",
  access: "user",
  response: meSchema,
});

export const switchWorkspace = defineEndpoint({
  method: "PUT",
  path: "/api/v1/me/workspace",
  tag: "Account",
  summary: "Switch this browser to another of the person's workspaces",
  access: "user",
  body: z.object({ workspaceId: idInput }),
  response: okReply,
});

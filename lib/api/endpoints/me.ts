import { z } from "zod";
import { ROLES } from "@/lib/shared/model/roles";
import { defineEndpoint } from "../endpoint";
import { idInput, okReply, oneOf } from "@/lib/shared/schemas";

const workspace = z.object({ id: z.string(), name: z.string(), timeZone: z.string(), role: oneOf(ROLES) });

export const getMe = defineEndpoint({
  method: "GET",
  path: "/api/v1/me",
  tag: "Account",
  summary: "The signed-in person and their workspaces",
  access: "user",
  response: z.object({
    user: z.object({ id: z.string(), email: z.string(), name: z.string() }),
    workspace: workspace.nullable(),
    workspaces: z.array(workspace),
    needsTotp: z.boolean(),
  }),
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

import { z } from "zod";
import { isTimeZone } from "@/lib/shared/text/zones";
import { defineEndpoint } from "../endpoint";
import { instant, nameInput, text } from "@/lib/shared/schemas";

const tag = "Workspace";

const timeZone = text(100)
  .refine(isTimeZone, "Must be a time zone such as Europe/Amsterdam or UTC.")
  .transform((name) => {
    const known = new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
    // Only the letter case is corrected: Intl would turn some zones' names into their older ones.
    return known.toLowerCase() === name.toLowerCase() ? known : name;
  });

const workspace = z.object({
  id: z.string(),
  name: z.string(),
  timeZone: z.string(),
  requireTotp: z.boolean(),
  registryChecks: z.boolean().describe("Whether Herald reads each domain's public record at its registry."),
  createdAt: instant,
});

export const getWorkspace = defineEndpoint({
  tag,
  method: "GET",
  path: "/api/v1/workspace",
  summary: "The current workspace",
  access: "viewer",
  response: workspace,
});

export const updateWorkspace = defineEndpoint({
  tag,
  method: "PATCH",
  path: "/api/v1/workspace",
  summary: "Change the workspace's name, time zone or registry checks",
  access: "admin",
  body: z.object({ name: nameInput, timeZone, registryChecks: z.boolean() }).partial(),
  response: workspace,
});

export const requireTwoStep = defineEndpoint({
  tag,
  method: "PUT",
  path: "/api/v1/workspace/two-step",
  summary: "Require two-step sign-in of every member, or stop requiring it",
  description: "To require it, you must use it yourself.",
  access: "owner",
  body: z.object({ required: z.boolean("Must be true or false.") }),
  response: workspace,
});

export const createWorkspace = defineEndpoint({
  tag,
  method: "POST",
  path: "/api/v1/workspaces",
  summary: "Create another workspace, with yourself as its owner",
  access: "owner",
  body: z.object({ name: nameInput, timeZone: timeZone.optional() }),
  response: workspace,
  status: 201,
});

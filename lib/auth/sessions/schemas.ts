import { z } from "zod";
import { ROLES } from "@/lib/shared/model/roles";
import { instant, oneOf } from "@/lib/shared/schemas";

const workspace = z.object({ id: z.string(), name: z.string(), timeZone: z.string(), role: oneOf(ROLES) });

export const meSchema = z.object({
  user: z.object({ id: z.string(), email: z.string(), name: z.string() }),
  workspace: workspace.nullable(),
  workspaces: z.array(workspace),
  needsTotp: z.boolean(),
});

export const sessionSchema = z.object({
  id: z.string(),
  browser: z.string(),
  address: z.string().nullable(),
  current: z.boolean(),
  createdAt: instant,
  lastSeenAt: instant,
});

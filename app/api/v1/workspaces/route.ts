import * as endpoints from "@/lib/api/endpoints/workspace";
import { handle } from "@/lib/api/handle";
import { createWorkspace } from "@/lib/auth/workspaces/workspaces";

export const POST = handle(endpoints.createWorkspace, ({ actor, body }) => createWorkspace(actor, body));

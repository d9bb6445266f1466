import * as endpoints from "@/lib/api/endpoints/workspace";
import { handle } from "@/lib/api/handle";
import { getWorkspace, updateWorkspace } from "@/lib/auth/workspaces/workspaces";

export const GET = handle(endpoints.getWorkspace, ({ actor }) => getWorkspace(actor));
export const PATCH = handle(endpoints.updateWorkspace, ({ actor, body }) => updateWorkspace(actor, body));

import * as endpoints from "@/lib/api/endpoints/workspace";
import { handle } from "@/lib/api/handle";
import { getWorkspace, updateWorkspace } from "@/lib/auth/workspaces/workspaces";
import { rescheduleDigests } from "@/lib/delivery/queue/pending";

export const GET = handle(endpoints.getWorkspace, ({ actor }) => getWorkspace(actor));
export const PATCH = handle(endpoints.updateWorkspace, ({ actor, body }) =>
  updateWorkspace(actor, body, rescheduleDigests),
);

import * as endpoints from "@/lib/api/endpoints/me";
import { handle } from "@/lib/api/handle";
import { switchWorkspace } from "@/lib/auth/sessions/me";

export const PUT = handle(endpoints.switchWorkspace, ({ sessionUser, body }) =>
  switchWorkspace(sessionUser, body.workspaceId),
);

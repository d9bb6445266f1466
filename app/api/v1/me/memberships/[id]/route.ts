import * as endpoints from "@/lib/api/endpoints/members";
import { handle } from "@/lib/api/handle";
import { leaveWorkspace } from "@/lib/auth/members/members";

export const DELETE = handle(endpoints.leaveWorkspace, ({ sessionUser, params }) =>
  leaveWorkspace(sessionUser, params.id),
);

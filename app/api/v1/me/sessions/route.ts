import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { endOtherSessions, listSessions } from "@/lib/auth/sessions/sessions";

export const GET = handle(endpoints.listSessions, ({ sessionUser }) => listSessions(sessionUser));
export const DELETE = handle(endpoints.endOtherSessions, ({ sessionUser }) => endOtherSessions(sessionUser));

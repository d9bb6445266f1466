import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { endOtherSessions, listSessions } from "@/lib/auth/sessions/sessions";

export const GET = handle(endpoints.listSessions, ({ visitor }) => listSessions(visitor));
export const DELETE = handle(endpoints.endOtherSessions, ({ visitor }) => endOtherSessions(visitor));

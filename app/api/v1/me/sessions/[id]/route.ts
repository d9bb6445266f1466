import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { endSession } from "@/lib/auth/sessions/sessions";

export const DELETE = handle(endpoints.endSession, ({ sessionUser, params }) => endSession(sessionUser, params.id));

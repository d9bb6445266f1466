import { renameMe } from "@/lib/api/endpoints/account";
import * as endpoints from "@/lib/api/endpoints/me";
import { handle } from "@/lib/api/handle";
import { rename } from "@/lib/auth/account/account";
import { describeSessionUser } from "@/lib/auth/sessions/me";

export const GET = handle(endpoints.getMe, ({ sessionUser }) => describeSessionUser(sessionUser));
export const PATCH = handle(renameMe, ({ sessionUser, body }) => rename(sessionUser, body.name));

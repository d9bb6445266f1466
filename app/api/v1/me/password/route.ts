import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { changePassword } from "@/lib/auth/account/account";

export const PUT = handle(endpoints.changePassword, ({ sessionUser, body }) => changePassword(sessionUser, body));

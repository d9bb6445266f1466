import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { disableTotp } from "@/lib/auth/account/two-step";

export const POST = handle(endpoints.disableTotp, ({ sessionUser, body }) => disableTotp(sessionUser, body));

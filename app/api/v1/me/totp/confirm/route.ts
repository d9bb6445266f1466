import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { confirmTotp } from "@/lib/auth/account/two-step";

export const POST = handle(endpoints.confirmTotp, ({ sessionUser, body }) => confirmTotp(sessionUser, body.code));

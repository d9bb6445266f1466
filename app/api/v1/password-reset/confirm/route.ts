import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { resetPassword } from "@/lib/auth/account/password-reset";
import { addressOf } from "@/lib/infra/net/peer";

export const POST = handle(endpoints.resetPassword, ({ body, request }) =>
  resetPassword(body.token, body.password, addressOf(request.headers)),
);

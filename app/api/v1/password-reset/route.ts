import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { requestReset } from "@/lib/auth/account/password-reset";
import { addressOf } from "@/lib/infra/net/peer";

export const POST = handle(endpoints.requestPasswordReset, ({ body, request }) =>
  requestReset(body.email, addressOf(request.headers)),
);

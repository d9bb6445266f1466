import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { requestReset } from "@/lib/auth/reset";
import { addressOf } from "@/lib/server/peer";

export const POST = handle(endpoints.requestPasswordReset, ({ body, request }) =>
  requestReset(body.email, addressOf(request.headers)),
);

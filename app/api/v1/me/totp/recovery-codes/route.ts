import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { renewRecoveryCodes } from "@/lib/auth/account/two-step";

export const POST = handle(endpoints.renewRecoveryCodes, ({ sessionUser, body }) =>
  renewRecoveryCodes(sessionUser, body),
);

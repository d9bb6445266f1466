import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { beginTotp } from "@/lib/auth/account/two-step";

export const POST = handle(endpoints.beginTotp, ({ sessionUser, body }) =>
  beginTotp(sessionUser, body.currentPassword),
);

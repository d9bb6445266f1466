import * as endpoints from "@/lib/api/endpoints/members";
import { handle } from "@/lib/api/handle";
import { readInvitation } from "@/lib/auth/invitations/accept";
import { addressOf } from "@/lib/infra/net/peer";

export const POST = handle(endpoints.readInvitation, ({ body, request }) =>
  readInvitation(body.token, addressOf(request.headers)),
);

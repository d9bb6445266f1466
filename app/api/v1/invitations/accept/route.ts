import * as endpoints from "@/lib/api/endpoints/members";
import { handle } from "@/lib/api/handle";
import { acceptInvitation } from "@/lib/auth/invitations/accept";

export const POST = handle(endpoints.acceptInvitation, ({ body, request }) => acceptInvitation(body, request.headers));

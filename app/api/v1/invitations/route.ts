import * as endpoints from "@/lib/api/endpoints/members";
import { handle } from "@/lib/api/handle";
import { invite, listInvitations } from "@/lib/auth/invitations/invitations";

export const GET = handle(endpoints.listInvitations, ({ actor, query }) => listInvitations(actor, query));
export const POST = handle(endpoints.invite, ({ actor, body }) => invite(actor, body));

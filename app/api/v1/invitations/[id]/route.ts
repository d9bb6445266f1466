import * as endpoints from "@/lib/api/endpoints/members";
import { handle } from "@/lib/api/handle";
import { withdrawInvitation } from "@/lib/auth/invitations/invitations";

export const DELETE = handle(endpoints.withdrawInvitation, ({ actor, params }) => withdrawInvitation(actor, params.id));

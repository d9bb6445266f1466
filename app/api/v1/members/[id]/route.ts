import * as endpoints from "@/lib/api/endpoints/members";
import { handle } from "@/lib/api/handle";
import { changeRole, removeMember } from "@/lib/auth/members/members";

export const PATCH = handle(endpoints.changeRole, ({ actor, params, body }) => changeRole(actor, params.id, body.role));
export const DELETE = handle(endpoints.removeMember, ({ actor, params }) => removeMember(actor, params.id));

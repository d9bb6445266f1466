import * as endpoints from "@/lib/api/endpoints/members";
import { handle } from "@/lib/api/handle";
import { listMembers } from "@/lib/auth/members/members";

export const GET = handle(endpoints.listMembers, ({ actor, query }) => listMembers(actor, query));

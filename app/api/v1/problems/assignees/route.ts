import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { listAssignees } from "@/lib/core/problems/assign";

export const GET = handle(endpoints.listAssignees, ({ actor }) => listAssignees(actor));

import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { assignProblems } from "@/lib/core/problems/assign";

export const POST = handle(endpoints.assignProblems, ({ actor, body }) => assignProblems(actor, body));

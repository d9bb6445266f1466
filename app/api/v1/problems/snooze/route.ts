import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { snoozeProblems } from "@/lib/core/problems/handling";

export const POST = handle(endpoints.snoozeProblems, ({ actor, body }) => snoozeProblems(actor, body));

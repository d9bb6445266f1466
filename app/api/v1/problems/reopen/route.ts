import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { reopenProblems } from "@/lib/core/problems/handling";

export const POST = handle(endpoints.reopenProblems, ({ actor, body }) => reopenProblems(actor, body));

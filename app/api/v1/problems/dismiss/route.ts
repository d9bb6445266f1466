import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { dismissProblems } from "@/lib/core/problems/handling";

export const POST = handle(endpoints.dismissProblems, ({ actor, body }) => dismissProblems(actor, body));

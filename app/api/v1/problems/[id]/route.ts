import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { getProblem } from "@/lib/core/problems/detail";

export const GET = handle(endpoints.getProblem, ({ actor, params }) => getProblem(actor, params.id));

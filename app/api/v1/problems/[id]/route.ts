import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { updateProblem } from "@/lib/core/problems/assign";
import { getProblem } from "@/lib/core/problems/detail";

export const GET = handle(endpoints.getProblem, ({ actor, params }) => getProblem(actor, params.id));
export const PATCH = handle(endpoints.updateProblem, ({ actor, params, body }) =>
  updateProblem(actor, params.id, body),
);

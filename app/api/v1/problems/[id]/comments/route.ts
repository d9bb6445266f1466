import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { commentOnProblem } from "@/lib/core/problems/history";

export const POST = handle(endpoints.commentOnProblem, ({ actor, params, body }) =>
  commentOnProblem(actor, params.id, body.text),
);

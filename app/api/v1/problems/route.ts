import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { listProblems } from "@/lib/core/problems/list";

export const GET = handle(endpoints.listProblems, ({ actor, query }) => listProblems(actor, query));

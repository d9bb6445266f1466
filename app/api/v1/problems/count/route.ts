import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { countProblems } from "@/lib/core/problems/list";

export const GET = handle(endpoints.countProblems, ({ actor, query }) => countProblems(actor, query));

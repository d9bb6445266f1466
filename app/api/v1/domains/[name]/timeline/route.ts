import * as endpoints from "@/lib/api/endpoints/domains";
import { handle } from "@/lib/api/handle";
import { listTimeline } from "@/lib/core/domains/timeline";

export const GET = handle(endpoints.listTimeline, ({ actor, params, query }) =>
  listTimeline(actor, params.name, query),
);

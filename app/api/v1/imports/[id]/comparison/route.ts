import * as endpoints from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { listDifferences } from "@/lib/portfolio/import/differences";

export const GET = handle(endpoints.listDifferences, ({ actor, params, query }) =>
  listDifferences(actor, params.id, query),
);

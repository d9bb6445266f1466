import * as endpoints from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { exportDifferences } from "@/lib/portfolio/export/lists";

export const GET = handle(endpoints.exportDifferences, ({ actor, params, query }) =>
  exportDifferences(actor, params.id, query),
);

import * as endpoints from "@/lib/api/endpoints/exports";
import { handle } from "@/lib/api/handle";
import { exportDomains } from "@/lib/portfolio/export/lists";

export const GET = handle(endpoints.exportDomains, ({ actor, query }) => exportDomains(actor, query));

import * as endpoints from "@/lib/api/endpoints/exports";
import { handle } from "@/lib/api/handle";
import { exportEvents } from "@/lib/portfolio/export/lists";

export const GET = handle(endpoints.exportEvents, ({ actor, query }) => exportEvents(actor, query));

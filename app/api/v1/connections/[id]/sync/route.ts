import * as endpoints from "@/lib/api/endpoints";
import { handle } from "@/lib/api/handle";
import { getSync, requestSync } from "@/lib/portfolio/sync/status";

export const GET = handle(endpoints.getSync, ({ actor, params }) => getSync(actor, params.id));
export const POST = handle(endpoints.requestSync, ({ actor, params }) => requestSync(actor, params.id));

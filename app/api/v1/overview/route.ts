import * as endpoints from "@/lib/api/endpoints/overview";
import { handle } from "@/lib/api/handle";
import { getOverview } from "@/lib/portfolio/overview/overview";

export const GET = handle(endpoints.getOverview, ({ actor, query }) => getOverview(actor, query.timeZone));

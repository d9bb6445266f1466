import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { getConnection } from "@/lib/connections/read";

export const GET = handle(endpoints.getConnection, ({ actor, params }) => getConnection(actor, params.id));

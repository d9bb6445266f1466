import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { createConnection } from "@/lib/ingest/connections/create";
import { listConnections } from "@/lib/ingest/connections/read";

export const GET = handle(endpoints.listConnections, ({ actor, query }) => listConnections(actor, query));
export const POST = handle(endpoints.createConnection, ({ actor, body }) => createConnection(actor, body));

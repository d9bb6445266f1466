import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { testConnection } from "@/lib/ingest/connections/test-connection";

export const POST = handle(endpoints.testConnection, ({ actor, params, body }) =>
  testConnection(actor, params.id, body.config),
);

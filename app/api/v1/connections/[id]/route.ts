import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { updateConnection } from "@/lib/ingest/connections/update";
import { deleteConnection } from "@/lib/ingest/connections/delete";
import { getConnection } from "@/lib/ingest/connections/read";

export const GET = handle(endpoints.getConnection, ({ actor, params }) => getConnection(actor, params.id));
export const PATCH = handle(endpoints.updateConnection, ({ actor, params, body }) =>
  updateConnection(actor, params.id, body),
);
export const DELETE = handle(endpoints.deleteConnection, ({ actor, params, query }) =>
  deleteConnection(actor, params.id, query.history),
);

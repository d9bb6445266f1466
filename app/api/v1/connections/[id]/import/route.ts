import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { requestImport } from "@/lib/ingest/polling/poll-now";

export const POST = handle(endpoints.importConnectionHistory, ({ actor, params }) => requestImport(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { requestPoll } from "@/lib/ingest/polling/poll-now";

export const POST = handle(endpoints.pollConnection, ({ actor, params }) => requestPoll(actor, params.id));

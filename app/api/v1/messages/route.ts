import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { listMessages } from "@/lib/ingest/messages/read";

export const GET = handle(endpoints.listMessages, ({ actor, query }) => listMessages(actor, query));

import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { reprocessMessages } from "@/lib/ingest/messages/reprocess";

export const POST = handle(endpoints.reprocessMessages, ({ actor, body }) => reprocessMessages(actor, body));

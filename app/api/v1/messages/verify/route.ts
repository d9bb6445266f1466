import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { verifyMessages } from "@/lib/ingest/messages/reprocess";

export const POST = handle(endpoints.verifyMessages, ({ actor, body }) => verifyMessages(actor, body));

import * as endpoints from "@/lib/api/endpoints/events";
import { handle } from "@/lib/api/handle";
import { unacknowledgeEvents } from "@/lib/core/events/acknowledge";

export const POST = handle(endpoints.unacknowledgeEvents, ({ actor, body }) => unacknowledgeEvents(actor, body));

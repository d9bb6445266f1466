import * as endpoints from "@/lib/api/endpoints/events";
import { handle } from "@/lib/api/handle";
import { acknowledgeEvents } from "@/lib/core/events/acknowledge";

export const POST = handle(endpoints.acknowledgeEvents, ({ actor, body }) => acknowledgeEvents(actor, body));

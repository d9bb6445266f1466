import * as endpoints from "@/lib/api/endpoints/events";
import { handle } from "@/lib/api/handle";
import { getEvent } from "@/lib/core/events/read";

export const GET = handle(endpoints.getEvent, ({ actor, params }) => getEvent(actor, params.id));

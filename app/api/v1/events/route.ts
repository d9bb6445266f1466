import * as endpoints from "@/lib/api/endpoints/events";
import { handle } from "@/lib/api/handle";
import { listEvents } from "@/lib/core/events/read";

export const GET = handle(endpoints.listEvents, ({ actor, query }) => listEvents(actor, query));

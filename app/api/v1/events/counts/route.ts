import * as endpoints from "@/lib/api/endpoints/events";
import { handle } from "@/lib/api/handle";
import { countEvents } from "@/lib/core/events/read";

export const GET = handle(endpoints.countEvents, ({ actor, query }) => countEvents(actor, query));

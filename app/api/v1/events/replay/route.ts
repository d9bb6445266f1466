import * as endpoints from "@/lib/api/endpoints/replays";
import { handle } from "@/lib/api/handle";
import { replayEvents } from "@/lib/delivery/replay/start";

export const POST = handle(endpoints.replayEvents, ({ actor, body }) => replayEvents(actor, body));

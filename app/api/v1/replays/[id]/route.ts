import * as endpoints from "@/lib/api/endpoints/replays";
import { handle } from "@/lib/api/handle";
import { getReplay } from "@/lib/delivery/replay/read";

export const GET = handle(endpoints.getReplay, ({ actor, params }) => getReplay(actor, params.id));

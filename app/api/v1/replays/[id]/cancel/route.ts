import * as endpoints from "@/lib/api/endpoints/replays";
import { handle } from "@/lib/api/handle";
import { cancelReplay } from "@/lib/delivery/replay/cancel";

export const POST = handle(endpoints.cancelReplay, ({ actor, params }) => cancelReplay(actor, params.id));

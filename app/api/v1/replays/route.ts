import * as endpoints from "@/lib/api/endpoints/replays";
import { handle } from "@/lib/api/handle";
import { listReplays } from "@/lib/delivery/replay/read";

export const GET = handle(endpoints.listReplays, ({ actor, query }) => listReplays(actor, query));

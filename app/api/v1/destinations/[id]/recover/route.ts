import * as endpoints from "@/lib/api/endpoints/replays";
import { handle } from "@/lib/api/handle";
import { recoverDestination } from "@/lib/delivery/replay/start";

export const POST = handle(endpoints.recoverDestination, ({ actor, params, body }) =>
  recoverDestination(actor, params.id, body),
);

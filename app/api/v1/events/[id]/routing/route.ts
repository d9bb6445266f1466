import * as endpoints from "@/lib/api/endpoints/deliveries";
import { handle } from "@/lib/api/handle";
import { explainRouting } from "@/lib/delivery/queue/read";

export const GET = handle(endpoints.explainRouting, ({ actor, params }) => explainRouting(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/deliveries";
import { handle } from "@/lib/api/handle";
import { listDeliveries } from "@/lib/delivery/queue/read";

export const GET = handle(endpoints.listDeliveries, ({ actor, query }) => listDeliveries(actor, query));

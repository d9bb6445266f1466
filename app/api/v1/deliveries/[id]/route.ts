import * as endpoints from "@/lib/api/endpoints/deliveries";
import { handle } from "@/lib/api/handle";
import { getDelivery } from "@/lib/delivery/queue/read";

export const GET = handle(endpoints.getDelivery, ({ actor, params }) => getDelivery(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/deliveries";
import { handle } from "@/lib/api/handle";
import { retryDelivery } from "@/lib/delivery/replay/retry";

export const POST = handle(endpoints.retryDelivery, ({ actor, params }) => retryDelivery(actor, params.id));

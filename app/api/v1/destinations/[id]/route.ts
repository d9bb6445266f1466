import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { deleteDestination, updateDestination } from "@/lib/delivery/destinations/destinations";
import { getDestination } from "@/lib/delivery/destinations/read";

export const GET = handle(endpoints.getDestination, ({ actor, params }) => getDestination(actor, params.id));
export const PATCH = handle(endpoints.updateDestination, ({ actor, params, body }) =>
  updateDestination(actor, params.id, body),
);
export const DELETE = handle(endpoints.deleteDestination, ({ actor, params }) => deleteDestination(actor, params.id));

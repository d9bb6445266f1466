import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { deleteDestination } from "@/lib/delivery/destinations/destinations";
import { personalDestinationId, savePersonalDestination } from "@/lib/delivery/destinations/personal";

export const PUT = handle(endpoints.savePersonalDestination, ({ actor, body }) => savePersonalDestination(actor, body));
export const DELETE = handle(endpoints.deletePersonalDestination, async ({ actor }) =>
  deleteDestination(actor, await personalDestinationId(actor)),
);

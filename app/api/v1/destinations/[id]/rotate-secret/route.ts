import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { rotateSecret } from "@/lib/delivery/destinations/destinations";

export const POST = handle(endpoints.rotateDestinationSecret, ({ actor, params, body }) =>
  rotateSecret(actor, params.id, body.now),
);

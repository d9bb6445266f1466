import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { rotateSecret } from "@/lib/destinations/manage";

export const POST = handle(endpoints.rotateDestinationSecret, ({ actor, params, body }) =>
  rotateSecret(actor, params.id, body.now),
);

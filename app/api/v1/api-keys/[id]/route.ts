import * as endpoints from "@/lib/api/endpoints/api-keys";
import { handle } from "@/lib/api/handle";
import { revokeApiKey } from "@/lib/auth/api-keys/api-keys";

export const DELETE = handle(endpoints.revokeApiKey, ({ actor, params }) => revokeApiKey(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/api-keys";
import { handle } from "@/lib/api/handle";
import { createApiKey, listApiKeys } from "@/lib/auth/api-keys/api-keys";

export const GET = handle(endpoints.listApiKeys, ({ actor, query }) => listApiKeys(actor, query));
export const POST = handle(endpoints.createApiKey, ({ actor, body }) => createApiKey(actor, body));

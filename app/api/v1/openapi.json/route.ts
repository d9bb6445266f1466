import * as endpoints from "@/lib/api/endpoints/openapi";
import { handle } from "@/lib/api/handle";
import { openApiDocument } from "@/lib/api/openapi/document";

export const GET = handle(endpoints.getOpenApi, openApiDocument);

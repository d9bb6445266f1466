import * as endpoints from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { previewImport } from "@/lib/portfolio/import/imports";

export const POST = handle(endpoints.previewImport, ({ actor, body, query }) => previewImport(actor, body, query));

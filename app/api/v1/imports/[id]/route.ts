import * as endpoints from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { getImport } from "@/lib/portfolio/import/imports";

export const GET = handle(endpoints.getImport, ({ actor, params }) => getImport(actor, params.id));

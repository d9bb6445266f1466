import * as endpoints from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { stopImport } from "@/lib/portfolio/import/imports";

export const POST = handle(endpoints.stopImport, ({ actor, params }) => stopImport(actor, params.id));

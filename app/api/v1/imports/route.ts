import * as endpoints from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { listImports, startImport } from "@/lib/portfolio/import/imports";

export const GET = handle(endpoints.listImports, ({ actor }) => listImports(actor));
export const POST = handle(endpoints.startImport, ({ actor, body, query }) => startImport(actor, body, query));

import * as endpoints from "@/lib/api/endpoints/domains";
import { addDomains as add } from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { listDomains } from "@/lib/core/domains/list";
import { addDomains } from "@/lib/portfolio/import/by-hand";

export const GET = handle(endpoints.listDomains, ({ actor, query }) => listDomains(actor, query));
export const POST = handle(add, ({ actor, body }) => addDomains(actor, body));

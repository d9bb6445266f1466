import * as endpoints from "@/lib/api/endpoints/imports";
import { handle } from "@/lib/api/handle";
import { removeDomains } from "@/lib/portfolio/import/by-hand";

export const POST = handle(endpoints.removeDomains, ({ actor, body }) => removeDomains(actor, body));

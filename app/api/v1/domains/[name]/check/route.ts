import * as endpoints from "@/lib/api/endpoints";
import { handle } from "@/lib/api/handle";
import { checkDomain } from "@/lib/portfolio/check/check-domain";

export const POST = handle(endpoints.checkDomain, ({ actor, params }) => checkDomain(actor, params.name));

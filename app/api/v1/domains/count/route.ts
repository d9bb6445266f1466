import * as endpoints from "@/lib/api/endpoints/domains";
import { handle } from "@/lib/api/handle";
import { countDomains } from "@/lib/core/domains/list";

export const GET = handle(endpoints.countDomains, ({ actor, query }) => countDomains(actor, query));

import * as endpoints from "@/lib/api/endpoints/domains";
import { handle } from "@/lib/api/handle";
import { countDomains } from "@/lib/domains/list";

export const GET = handle(endpoints.countDomains, ({ actor, query }) => countDomains(actor, query));

import * as endpoints from "@/lib/api/endpoints/domains";
import { handle } from "@/lib/api/handle";
import { listDomains } from "@/lib/core/domains/list";

export const GET = handle(endpoints.listDomains, ({ actor, query }) => listDomains(actor, query));

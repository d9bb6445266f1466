import * as endpoints from "@/lib/api/endpoints/audit";
import { handle } from "@/lib/api/handle";
import { listAudit } from "@/lib/auth/audit/read";

export const GET = handle(endpoints.listAudit, ({ actor, query }) => listAudit(actor, query));

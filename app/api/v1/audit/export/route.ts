import * as endpoints from "@/lib/api/endpoints/audit";
import { handle } from "@/lib/api/handle";
import { exportAudit } from "@/lib/auth/audit/export";

export const GET = handle(endpoints.exportAudit, ({ actor, query }) => exportAudit(actor, query));

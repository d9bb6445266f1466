import * as endpoints from "@/lib/api/endpoints/audit";
import { handle } from "@/lib/api/handle";
import { auditChoices } from "@/lib/auth/audit/read";

export const GET = handle(endpoints.listAuditChoices, ({ actor }) => auditChoices(actor));

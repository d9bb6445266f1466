import * as endpoints from "@/lib/api/endpoints/domains";
import { handle } from "@/lib/api/handle";
import { labelDomains } from "@/lib/core/domains/edit";
import { labelsInUse } from "@/lib/core/domains/labels.sql";

export const GET = handle(endpoints.listDomainLabels, ({ actor, query }) => labelsInUse(actor.workspaceId, query));
export const POST = handle(endpoints.labelDomains, ({ actor, body }) => labelDomains(actor, body));

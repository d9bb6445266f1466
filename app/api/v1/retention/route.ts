import * as endpoints from "@/lib/api/endpoints/retention";
import { handle } from "@/lib/api/handle";
import { retentionOf, setRetention } from "@/lib/core/retention/settings";

export const GET = handle(endpoints.getRetention, ({ actor }) => retentionOf(actor.workspaceId));
export const PATCH = handle(endpoints.setRetention, ({ actor, body }) => setRetention(actor, body));

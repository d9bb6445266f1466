import * as endpoints from "@/lib/api/endpoints/retention";
import { handle } from "@/lib/api/handle";
import { loadRetention, setRetention } from "@/lib/core/retention/settings";

export const GET = handle(endpoints.getRetention, ({ actor }) => loadRetention(actor.workspaceId));
export const PATCH = handle(endpoints.setRetention, ({ actor, body }) => setRetention(actor, body));

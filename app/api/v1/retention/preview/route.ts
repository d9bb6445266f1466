import * as endpoints from "@/lib/api/endpoints/retention";
import { handle } from "@/lib/api/handle";
import { previewRetention } from "@/lib/core/retention/settings";

export const POST = handle(endpoints.previewRetention, ({ actor, body }) => previewRetention(actor, body));

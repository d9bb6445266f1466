import * as endpoints from "@/lib/api/endpoints/problems";
import { handle } from "@/lib/api/handle";
import { getMorningMessage, saveMorningMessage } from "@/lib/core/problems/morning-message";

export const GET = handle(endpoints.getMorningMessage, ({ actor }) => getMorningMessage(actor));
export const PUT = handle(endpoints.saveMorningMessage, ({ actor, body }) => saveMorningMessage(actor, body));

import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { previewMail } from "@/lib/destinations/try-out";

export const POST = handle(endpoints.previewDestinationMail, ({ actor, body }) => previewMail(actor, body));

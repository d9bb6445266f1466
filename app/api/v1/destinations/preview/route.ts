import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { previewMail } from "@/lib/delivery/destinations/send-test";

export const POST = handle(endpoints.previewDestinationMail, ({ actor, body }) => previewMail(actor, body));

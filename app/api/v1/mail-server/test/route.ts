import * as endpoints from "@/lib/api/endpoints/mail";
import { handle } from "@/lib/api/handle";
import { testMailServer } from "@/lib/delivery/destinations/mail-server";

export const POST = handle(endpoints.testMailServer, ({ actor, body }) => testMailServer(actor, body.to));

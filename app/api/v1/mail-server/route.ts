import * as endpoints from "@/lib/api/endpoints/mail";
import { handle } from "@/lib/api/handle";
import { getMailSettings, removeMailServer, saveMailServer } from "@/lib/delivery/destinations/mail-server";

export const GET = handle(endpoints.getMailServer, ({ actor }) => getMailSettings(actor));
export const PUT = handle(endpoints.saveMailServer, ({ actor, body }) => saveMailServer(actor, body));
export const DELETE = handle(endpoints.removeMailServer, ({ actor }) => removeMailServer(actor));

import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { getMailbox, removeMailbox, saveMailbox } from "@/lib/ingest/mailbox/mailboxes";

export const GET = handle(endpoints.getMailbox, ({ actor, params }) => getMailbox(actor, params.id));
export const PUT = handle(endpoints.saveMailbox, ({ actor, params, body }) => saveMailbox(actor, params.id, body));
export const DELETE = handle(endpoints.removeMailbox, ({ actor, params }) => removeMailbox(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { checkMailbox } from "@/lib/ingest/mailbox/mailboxes";

export const POST = handle(endpoints.checkMailbox, ({ actor, params, body }) =>
  checkMailbox(actor, params.id, body.fromStart),
);

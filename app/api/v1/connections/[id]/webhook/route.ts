import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { setWebhook } from "@/lib/ingest/connections/registration";

export const PUT = handle(endpoints.setConnectionWebhook, ({ actor, params, body }) =>
  setWebhook(actor, params.id, body),
);

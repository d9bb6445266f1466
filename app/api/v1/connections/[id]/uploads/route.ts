import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { uploadFile } from "@/lib/ingest/uploads/upload";

export const POST = handle(endpoints.uploadMessages, ({ actor, params, query, body }) =>
  uploadFile(actor, params.id, body, query),
);

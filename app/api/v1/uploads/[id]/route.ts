import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { getUpload } from "@/lib/ingest/uploads/upload";

export const GET = handle(endpoints.getUpload, ({ actor, params }) => getUpload(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { rotateUrl } from "@/lib/ingest/connections/rotate";

export const POST = handle(endpoints.rotateConnectionUrl, ({ actor, params }) => rotateUrl(actor, params.id));

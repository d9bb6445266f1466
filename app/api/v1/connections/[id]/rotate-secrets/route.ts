import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { rotateSecrets } from "@/lib/ingest/connections/rotate";

export const POST = handle(endpoints.rotateConnectionSecrets, ({ actor, params }) => rotateSecrets(actor, params.id));

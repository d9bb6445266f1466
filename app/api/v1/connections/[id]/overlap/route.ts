import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { endOverlap } from "@/lib/ingest/connections/rotate";

export const DELETE = handle(endpoints.endConnectionOverlap, ({ actor, params }) => endOverlap(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { sendSampleEvent } from "@/lib/ingest/connections/sample-event";

export const POST = handle(endpoints.sendSampleEvent, ({ actor, params }) => sendSampleEvent(actor, params.id));

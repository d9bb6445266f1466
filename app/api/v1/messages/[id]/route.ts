import * as endpoints from "@/lib/api/endpoints/messages";
import { handle } from "@/lib/api/handle";
import { getMessage } from "@/lib/ingest/messages/read";

export const GET = handle(endpoints.getMessage, ({ actor, params }) => getMessage(actor, params.id));

import * as endpoints from "@/lib/api/endpoints/live";
import { handle } from "@/lib/api/handle";
import { liveStream } from "@/lib/api/live/stream";

export const GET = handle(endpoints.followChanges, ({ actor, request }) => liveStream(actor, request));

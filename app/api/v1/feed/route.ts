import * as endpoints from "@/lib/api/endpoints/feed";
import { handle } from "@/lib/api/handle";
import { readFeed } from "@/lib/core/events/feed";

export const GET = handle(endpoints.readFeed, ({ actor, query }) => readFeed(actor, query));

import * as endpoints from "@/lib/api/endpoints/calendar";
import { handle } from "@/lib/api/handle";
import { getFeed, issueFeed, revokeFeed } from "@/lib/portfolio/calendar/feed-token";

export const GET = handle(endpoints.getCalendarFeed, ({ actor }) => getFeed(actor));
export const POST = handle(endpoints.issueCalendarFeed, ({ actor }) => issueFeed(actor));
export const DELETE = handle(endpoints.revokeCalendarFeed, ({ actor }) => revokeFeed(actor));

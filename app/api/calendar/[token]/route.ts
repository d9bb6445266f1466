import * as endpoints from "@/lib/api/endpoints/calendar";
import { handle } from "@/lib/api/handle";
import { serveFeed } from "@/lib/portfolio/calendar/feed";

export const GET = handle(endpoints.readCalendar, ({ params }) => serveFeed(params.token));

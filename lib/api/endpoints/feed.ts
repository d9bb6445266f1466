import { z } from "zod";
import { eventFilter } from "@/lib/core/events/filter";
import { eventWithPayloadSchema } from "@/lib/core/events/schemas";
import { defineEndpoint } from "../endpoint";
import { choice, flag, pageQuery } from "@/lib/shared/schemas";

export const readFeed = defineEndpoint({
  method: "GET",
  path: "/api/v1/feed",
  tag: "Events",
  summary: "Follow every event, in the order recorded",
  description:
    "Store `nextCursor` together with what you made of the page, and send it with the next call. No event is missed or repeated, however late its provider sent it. Keep the same filters for as long as you keep the cursor.",
  access: "viewer",
  // An event's acknowledgement changes after the feed has passed it, so it is no filter here.
  query: pageQuery.extend({
    start: choice(["beginning", "now"]).default("beginning").describe("Where to start when there is no cursor."),
    payload: flag.default(false).describe("Adds each event's payload."),
    ...eventFilter.omit({ acknowledged: true }).shape,
  }),
  response: z.object({
    data: z.array(eventWithPayloadSchema.partial({ payload: true })),
    nextCursor: z.string().describe("Never null: at the end, it is where the next event will be."),
    hasMore: z.boolean().describe("More events are waiting, so call again at once."),
  }),
});

import { z } from "zod";
import { defineEndpoint } from "@/lib/api/endpoint";
import { countReply, instant, pageOf, pageQuery, text, timeInput } from "@/lib/shared/schemas";
import { eventFilter, eventSelectionShape, hasOneSelection, ONE_SELECTION } from "@/lib/core/events/filter";
import { eventDetailSchema, eventNoteSchema, eventSchema } from "@/lib/core/events/schemas";
import { MAX_NOTE } from "@/lib/shared/model/events";
import { hasLimitForCursor, LIMIT_FOR_CURSOR, stepReply, stepShape } from "@/lib/shared/steps";

const MAX_ADVICE = "Must be a whole number from 1 to 10,000,000.";
const note = text(MAX_NOTE).nullish();
const steps = stepShape(2000);

export const listEvents = defineEndpoint({
  method: "GET",
  path: "/api/v1/events",
  tag: "Events",
  summary: "List events, newest first",
  description: "Ordered by `occurredAt`. Filters that take several values separate them with commas.",
  access: "viewer",
  query: eventFilter.extend(pageQuery.shape),
  response: pageOf(eventSchema),
});

export const countEvents = defineEndpoint({
  method: "GET",
  path: "/api/v1/events/counts",
  tag: "Events",
  summary: "Count the events that match a filter",
  access: "viewer",
  query: eventFilter.extend({
    max: z.coerce
      .number<number>(MAX_ADVICE)
      .int(MAX_ADVICE)
      .min(1, MAX_ADVICE)
      .max(10_000_000, MAX_ADVICE)
      .default(1000)
      .describe("Counting stops here, which keeps it quick."),
  }),
  response: countReply.extend({
    capped: z.boolean().describe("More than `max` match."),
    position: z.number().describe("Pass it as `upTo` to acknowledge only the events counted here."),
  }),
});

export const getEvent = defineEndpoint({
  method: "GET",
  path: "/api/v1/events/{id}",
  tag: "Events",
  summary: "One event, with its payload",
  access: "viewer",
  response: eventDetailSchema,
});

export const acknowledgeEvents = defineEndpoint({
  method: "POST",
  path: "/api/v1/events/ack",
  tag: "Events",
  summary: "Acknowledge events",
  description:
    "Events that are already acknowledged stay so, and are not counted. Those named in `ids` still get the note.",
  access: "member",
  body: z
    .object({
      ...eventSelectionShape,
      note,
      upTo: z.int().min(0).optional().describe("A count's `position`. Events recorded after it are left alone."),
      ...steps,
    })
    .refine(hasOneSelection, ONE_SELECTION)
    .refine(hasLimitForCursor, LIMIT_FOR_CURSOR),
  response: countReply.extend({ acknowledgedAt: instant.describe("The same in every step."), ...stepReply.shape }),
});

export const unacknowledgeEvents = defineEndpoint({
  method: "POST",
  path: "/api/v1/events/unack",
  tag: "Events",
  summary: "Undo acknowledgements",
  description:
    "A provider ACK that has already been sent is not undone. Earlier notes stay in `notes`, and this one joins them.",
  access: "member",
  body: z
    .object({
      ...eventSelectionShape,
      note,
      acknowledgedAt: timeInput().optional().describe("From the reply to an acknowledgement: undoes only that one."),
      ...steps,
    })
    .refine(hasOneSelection, ONE_SELECTION)
    .refine(hasLimitForCursor, LIMIT_FOR_CURSOR),
  response: countReply.extend(stepReply.shape),
});

export const addEventNote = defineEndpoint({
  method: "POST",
  path: "/api/v1/events/{id}/notes",
  tag: "Events",
  summary: "Add a note to an event",
  description: "It also goes on the timelines of the event’s domains. Nobody is notified.",
  access: "member",
  body: z.object({ text: text(MAX_NOTE).min(1, "Required.") }),
  response: eventNoteSchema,
  status: 201,
});

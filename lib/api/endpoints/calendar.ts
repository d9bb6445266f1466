import { z } from "zod";
import { MAX_OFFSET_DAYS, MAX_OFFSETS } from "@/lib/shared/model/reminders";
import { defineEndpoint } from "../endpoint";
import { instant } from "@/lib/shared/schemas";

const tag = "Reminders and calendar";
const reminders = { path: "/api/v1/reminders", tag, response: z.object({ days: z.array(z.number()) }) } as const;

export const getReminders = defineEndpoint({
  ...reminders,
  method: "GET",
  summary: "How many days before a deadline reminders are raised",
  access: "viewer",
});

const DAYS_ADVICE = `Must be a whole number of days from 0 to ${MAX_OFFSET_DAYS}.`;

export const saveReminders = defineEndpoint({
  ...reminders,
  method: "PUT",
  summary: "Choose when reminders are raised",
  description: "0 is the day of the deadline. An empty list switches reminders off.",
  access: "admin",
  body: z.object({
    days: z
      .array(z.int(DAYS_ADVICE).min(0, DAYS_ADVICE).max(MAX_OFFSET_DAYS, DAYS_ADVICE), "Must be a list of days.")
      .max(MAX_OFFSETS, `At most ${MAX_OFFSETS} reminders.`),
  }),
});

const feed = z.object({ createdAt: instant, createdBy: z.string(), lastReadAt: instant.nullable() });
const calendar = { path: "/api/v1/calendar", tag, response: z.object({ feed: feed.nullable() }) } as const;

export const getCalendarFeed = defineEndpoint({
  ...calendar,
  method: "GET",
  summary: "Whether there is a calendar feed, without its URL",
  access: "viewer",
});

export const issueCalendarFeed = defineEndpoint({
  ...calendar,
  method: "POST",
  summary: "Create the calendar feed, or replace its URL",
  description: "The URL is given this once. Any earlier one stops working.",
  access: "admin",
  response: z.object({ feed, url: z.string() }),
  status: 201,
});

export const revokeCalendarFeed = defineEndpoint({
  ...calendar,
  method: "DELETE",
  summary: "Revoke the calendar feed",
  access: "admin",
});

export const readCalendar = defineEndpoint({
  method: "GET",
  path: "/api/calendar/{token}",
  tag,
  summary: "The deadlines as iCalendar",
  description: "The token is the only credential. One that was replaced or revoked gets 404.",
  access: "public",
  produces: ["text/calendar"],
});

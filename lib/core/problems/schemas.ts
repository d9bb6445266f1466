import { z } from "zod";
import { idInput, instant, oneOf } from "@/lib/shared/schemas";
import { SENDER_IDS } from "@/lib/shared/model/providers";
import { PROBLEM_KINDS, PROBLEM_SEVERITIES, PROBLEM_STATES } from "@/lib/shared/model/problems";

export const problemSchema = z.object({
  id: z.string(),
  domain: z.string(),
  customer: z.string().nullable(),
  kind: oneOf(PROBLEM_KINDS),
  state: oneOf(PROBLEM_STATES),
  severity: oneOf(PROBLEM_SEVERITIES),
  title: z.string(),
  detail: z.string().nullable(),
  consequence: z.string().describe("What will happen if nobody acts."),
  action: z.string().describe("What to do."),
  provider: oneOf(SENDER_IDS),
  connectionId: z.string().nullable(),
  providerUrl: z.string().nullable().describe("Where a person manages the domain at that connection’s provider."),
  eventId: z.string().describe("The event that opened it."),
  openedAt: instant,
  dueAt: instant.nullable(),
  dueOn: z.string().nullable().describe("Set beside `dueAt` when the deadline is a calendar date."),
  dueIsEstimate: z.boolean().describe("The provider stated no deadline; this is the usual one."),
  closedAt: instant.nullable(),
  resolution: z.string().nullable().describe("What resolved it."),
  snoozedUntil: instant.nullable(),
  handledAt: instant.nullable().describe("When it was snoozed or dismissed."),
  handledBy: z.string().nullable(),
  note: z.string().nullable().describe("Of the present snooze or dismissal. Earlier ones are in its activity."),
  assigneeId: z.string().nullable(),
  assigneeName: z.string().nullable(),
});
export type ApiProblem = z.output<typeof problemSchema>;

export const problemCountsSchema = z.object({
  open: z.number(),
  critical: z.number().describe("Of the open ones."),
  snoozed: z.number(),
  dismissed: z.number(),
});

export const handledSchema = z.object({
  count: z.number().describe("Resolved problems are not counted."),
  acknowledged: z.number().optional().describe("With `acknowledge`: how many events."),
  acknowledgedAt: instant.optional().describe("Give it to `POST /api/v1/events/unack` to undo just those."),
});

export const assigneeSchema = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string(),
  destination: oneOf(["on", "off", "none"]).describe("Their personal destination, which tells them of an assignment."),
});
export type ApiAssignee = z.output<typeof assigneeSchema>;

const HOUR_ADVICE = "Must be a whole number from 0 to 23.";

export const morningMessageSchema = z.object({
  hour: z.int(HOUR_ADVICE).min(0, HOUR_ADVICE).max(23, HOUR_ADVICE).describe("In the workspace’s time zone."),
  destinationIds: z.array(idInput).max(100, "At most 100.").describe("With none, it is off."),
});

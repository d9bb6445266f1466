import { z } from "zod";
import { problemCountsSchema } from "@/lib/core/problems/schemas";

/** Counting a very large backlog exactly would take longer than the rest of the overview. */
export const MOST_COUNTED = 10_000;

const due = z.object({
  dueFrom: z.string().optional(),
  dueTo: z.string(),
  count: z.number().describe("Of `GET /domains` with these dates and `inPortfolio=true`."),
});

export const overviewSchema = z.object({
  today: z.string(),
  portfolio: z.number(),
  undated: z.number().describe("Of the portfolio, those with no known expiry or renewal deadline."),
  atRisk: z.number().describe("Domains with an open critical problem."),
  problems: problemCountsSchema,
  unacknowledged: z
    .object({ count: z.number(), critical: z.number(), more: z.boolean() })
    .describe(`In the inbox. Counting stops at ${MOST_COUNTED}, and \`more\` is then true.`),
  overdue: due,
  dueSoon: due.describe("Within 30 days."),
  dueByMonth: z.array(due).describe("Twelve months, starting with the rest of this one."),
  eventsByDay: z
    .array(z.object({ day: z.string(), counts: z.record(z.string(), z.number()) }))
    .describe(
      "What each provider reported in the last 30 days. Events of syncs, imports and Herald itself are left out.",
    ),
  setup: z.object({ connection: z.boolean(), event: z.boolean(), expiry: z.boolean(), destination: z.boolean() }),
});
export type Overview = z.output<typeof overviewSchema>;

import { z } from "zod";
import { problemCountsSchema } from "@/lib/core/problems/schemas";
import { DOUBTS } from "@/lib/shared/model/domains";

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
  standing: z
    .object({
      vouched: z.number().describe("With a known deadline, lately seen on the list of a connection that works."),
      handled: z.number().describe("With critical problems that are all snoozed or dismissed."),
      unvouched: z.number().describe("The rest, which `doubts` explains."),
      doubts: z.array(
        z.object({
          reason: z.enum(DOUBTS),
          connectionId: z.string().nullable().describe("Null for domains known only from a file."),
          connectionName: z.string().nullable(),
          count: z.number(),
          help: z.string().describe("What would let Herald vouch for them."),
        }),
      ),
    })
    .describe("The portfolio's domains that are not at risk. `GET /domains?standing=` lists each group."),
  rebuild: z
    .object({ done: z.number(), total: z.number() })
    .nullable()
    .describe("Set while domains are being checked again after an upgrade."),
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
  setup: z.object({
    connection: z.boolean(),
    event: z.boolean(),
    expiry: z.boolean(),
    registry: z.boolean(),
    destination: z.boolean(),
  }),
});
export type Overview = z.output<typeof overviewSchema>;

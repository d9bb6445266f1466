import { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { presentNote } from "@/lib/core/domains/notes";
import { loadProviderUrls } from "@/lib/core/domains/provider-url";
import { noteSchema } from "@/lib/core/domains/schemas";
import { HEAVY_COLUMNS, presentEvents } from "@/lib/core/events/present";
import { NEWEST_FIRST } from "@/lib/core/events/read";
import { eventSchema } from "@/lib/core/events/schemas";
import { db } from "@/lib/infra/db/database";
import { notFound } from "@/lib/shared/errors";
import { presentProblem, WITH_DOMAIN } from "./read";
import { problemSchema } from "./schemas";

const MAX_EVENTS = 100;
const MAX_ACTIVITY = 500;

export const problemDetailSchema = problemSchema.extend({
  events: z
    .array(eventSchema)
    .describe(`Those that opened, changed or resolved it, or told of it: the newest ${MAX_EVENTS}, newest first.`),
  activity: z
    .array(noteSchema)
    .describe(`Comments, assignments, snoozes and dismissals: the newest ${MAX_ACTIVITY}, newest first.`),
});
export type ApiProblemDetail = z.output<typeof problemDetailSchema>;
export type PresentedDetail = z.input<typeof problemDetailSchema>;

export async function getProblem(actor: Actor, id: string): Promise<PresentedDetail> {
  const { workspaceId } = actor;
  const problem = await db().problem.findUnique({
    where: { id, workspaceId },
    include: {
      ...WITH_DOMAIN,
      events: { orderBy: { eventId: "desc" }, take: MAX_EVENTS },
      history: { orderBy: [{ createdAt: "desc" }, { id: "desc" }], take: MAX_ACTIVITY },
    },
  });
  if (!problem) throw notFound("problem");
  const events = await db().event.findMany({
    where: {
      workspaceId,
      id: { in: [problem.eventId, ...problem.events.map(({ eventId }) => eventId)] },
      // The activity already has each assignment.
      type: { not: "herald.problem_assigned" },
    },
    omit: HEAVY_COLUMNS,
    orderBy: NEWEST_FIRST,
    take: MAX_EVENTS,
  });
  return {
    ...presentProblem(problem, problem.domain, await loadProviderUrls([problem])),
    events: await presentEvents(events),
    activity: problem.history.map((note) => presentNote(actor, note)),
  };
}

import { z } from "zod";
import { idInput, instant, timeInput } from "@/lib/shared/schemas";
import { eventSelectionShape, hasOneSelection, ONE_SELECTION } from "@/lib/core/events/filter";

const dryRun = z.boolean("Must be true or false.").optional().describe("Count, and send nothing.");

// Both are strict, since a misspelt `dryRun` or `destinationIds` would send what was not meant to be sent.
export const replayRequest = z
  .strictObject({
    ...eventSelectionShape,
    destinationIds: z
      .array(idInput, "Must be a list.")
      .min(1, "Name at least one, or leave it out for the usual destinations.")
      .max(200, "At most 200.")
      .optional()
      .describe("Left out, each event goes where today's notification settings send it."),
    dryRun,
    upTo: z.int().min(0).optional().describe("A dry run's `position`. Events recorded after it are left out."),
  })
  .refine(hasOneSelection, ONE_SELECTION);
export type ReplayRequest = z.output<typeof replayRequest>;

export const recoverRequest = z.strictObject({
  since: timeInput().optional().describe("Failed or skipped at or after. Left out, at any time."),
  dryRun,
});
export type RecoverRequest = z.output<typeof recoverRequest>;

const replayId = z.string().nullable().describe("Null in a dry run, and when there was nothing to send.");

export const replayReply = z.object({
  count: z.number().describe("The events chosen."),
  replayId,
  position: z.number(),
  destinations: z
    .array(z.object({ id: z.string(), count: z.number().nullable() }))
    .describe("Where they go. A usual destination's count is null when over 2,000 events are chosen."),
});
export type ReplayReply = z.output<typeof replayReply>;

export const recoverReply = z.object({
  count: z.number().describe("The events that failed or were skipped, and have not been sent since."),
  retrying: z.number().describe("The deliveries that were waiting for a retry, which go now."),
  replayId,
});
export type RecoverReply = z.output<typeof recoverReply>;

export const replaySchema = z.object({
  id: z.string(),
  kind: z.enum(["replay", "recovery"]),
  status: z.enum(["running", "finished", "cancelled"]).describe("Running while any delivery is still pending."),
  requestedBy: z.string(),
  usual: z.boolean().describe("Whether the notification settings choose among `destinationIds`."),
  destinationIds: z.array(z.string()),
  count: z.number().describe("The events chosen."),
  queued: z.number().describe("How many of them have been turned into deliveries."),
  deliveries: z.object({ pending: z.number(), succeeded: z.number(), failed: z.number(), skipped: z.number() }),
  createdAt: instant,
});
export type ApiReplay = z.output<typeof replaySchema>;

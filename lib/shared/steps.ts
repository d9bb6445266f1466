import { z } from "zod";
import { text } from "./schemas";

/** What a request adds to make a large change one step at a time. Without `limit`, it makes the whole change. */
export interface StepRequest {
  limit?: number;
  cursor?: string;
}

export function stepShape(max: number): { limit: z.ZodOptional<z.ZodInt>; cursor: z.ZodOptional<z.ZodString> } {
  const advice = `Must be a whole number from 1 to ${max.toLocaleString("en")}.`;
  return {
    limit: z
      .int(advice)
      .min(1, advice)
      .max(max, advice)
      .optional()
      .describe("Change at most this many, and reply with `nextCursor`. Without it, one request changes them all."),
    cursor: text(1000).optional().describe("The `nextCursor` of the step before. Keep the other fields the same."),
  };
}

export function hasLimitForCursor({ limit, cursor }: StepRequest): boolean {
  return cursor === undefined || limit !== undefined;
}
export const LIMIT_FOR_CURSOR = { path: ["limit"], error: "Required with `cursor`." };

export const stepReply = z.object({
  nextCursor: z.string().nullable().optional().describe("Only with `limit`. Null after the last step."),
  total: z.number().optional().describe("Only from the first step: how many there are to change in all the steps."),
});
export type StepReply = z.output<typeof stepReply>;

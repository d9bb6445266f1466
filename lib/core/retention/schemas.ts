import { z } from "zod";

const ADVICE = "Must be a whole number of days from 1 to 36,500, or null to keep them forever.";
const days = z.int(ADVICE).min(1, ADVICE).max(36_500, ADVICE).nullable();

export const retentionSchema = z.strictObject({
  messageDays: days.describe("Raw messages as received. Null keeps them forever."),
  attemptDays: days.describe("The attempts of finished deliveries."),
  eventDays: days.describe("Events, with their deliveries."),
});
export type Retention = z.output<typeof retentionSchema>;
export type RetentionSetting = keyof Retention;

export const RETENTION_SETTINGS = retentionSchema.keyof().options;
export const MAX_COUNTED = 100_000;

export const expiredSchema = z
  .record(retentionSchema.keyof(), z.object({ count: z.number(), capped: z.boolean() }))
  .describe(`For each setting, how many rows it would remove now. Counting stops at ${MAX_COUNTED}.`);

import { z } from "zod";
import { FORECAST_DAYS } from "@/lib/shared/model/balance";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import { instant, oneOf, stored } from "@/lib/shared/schemas";

const forecastSchema = z.object({
  count: z.number().describe(`Domains whose automatic renewal will be charged within ${FORECAST_DAYS} days.`),
  dueTo: z.string().describe("The last deadline that is counted. Some providers charge well before a deadline."),
  cost: z.number().describe("An estimate, before tax."),
  unpriced: z.number().describe("Of `count`, those with no known price, which `cost` leaves out."),
  firstToFail: z
    .object({ name: z.string(), deadline: z.string() })
    .nullable()
    .describe("The first domain that the balance will not cover."),
});
export type Forecast = z.output<typeof forecastSchema>;

export const balanceSchema = z.object({
  connectionId: z.string(),
  connectionName: z.string(),
  provider: oneOf(PROVIDER_IDS),
  status: oneOf(["enough", "low", "postpaid", "shared", "hidden", "unread", "no_credentials", "unsupported"]).describe(
    "`shared`: it spends a parent account’s balance. `hidden`: the credentials may not read it.",
  ),
  available: z.number().nullable().describe("The balance, less what is reserved for orders under way."),
  currency: z.string().nullable(),
  floor: z.number().nullable().describe("Under this it is low, whatever is due."),
  forecast: stored(forecastSchema.nullable()),
  readAt: instant.nullable(),
  reading: z.boolean().describe("A reading was asked for, and has not ended yet."),
  lastError: z.string().nullable().describe("Why the last reading failed. The figures are then those of `readAt`."),
});
export type ApiBalance = z.input<typeof balanceSchema>;

const FLOOR_ADVICE = "Must be a number from 0 to 1,000,000,000, or null for none.";

export const balanceSettings = z.object({
  floor: z.number(FLOOR_ADVICE).min(0, FLOOR_ADVICE).max(1e9, FLOOR_ADVICE).nullable(),
});

import { z } from "zod";
import { domainDetailSchema } from "@/lib/core/domains/schemas";

const checkResultSchema = z.object({
  source: z.string().describe("Who was asked: `provider` or `registry`."),
  status: z
    .enum(["changed", "unchanged", "not_found", "failed", "skipped"])
    .describe("`skipped`: this source cannot be asked about this domain."),
  message: z.string().describe("What was found, or what to do."),
});
export type CheckResult = z.output<typeof checkResultSchema>;

export const checkedDomainSchema = domainDetailSchema.extend({
  checks: z.array(checkResultSchema).describe("One for each source."),
});

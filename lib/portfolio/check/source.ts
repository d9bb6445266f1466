import type { Domain } from "@/lib/generated/prisma/client";
import type { CheckResult } from "./schemas";

export type CheckOutcome = Omit<CheckResult, "source">;

/** Someone who can be asked about one domain at once. */
export interface CheckSource {
  id: string;
  /** Records what it learns. A failure of the source is an outcome and not an error, so the others are still asked. */
  check(domain: Domain): Promise<CheckOutcome>;
}

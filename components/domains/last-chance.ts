import type { ApiProblem } from "@/lib/core/problems/schemas";
import { formatDay } from "@/lib/shared/text/format-day";

/** Until when an expired or deleted domain can still be saved. Not every provider says. */
export function lastChance(problems: Pick<ApiProblem, "kind" | "dueOn" | "dueIsEstimate">[]): string | undefined {
  const lapse = problems.find(({ kind }) => kind === "expired" || kind === "redemption");
  if (!lapse) return undefined;
  const verb = lapse.kind === "expired" ? "Renew" : "Restore";
  if (!lapse.dueOn) return `Last day to ${verb.toLowerCase()} unknown`;
  return `${verb} by ${lapse.dueIsEstimate ? "about " : ""}${formatDay(lapse.dueOn)}`;
}

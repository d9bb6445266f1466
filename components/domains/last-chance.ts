import type { ApiProblem } from "@/lib/core/problems/schemas";
import { formatDay } from "@/lib/shared/text/format-day";

/** Until when an expired or deleted domain can still be saved, if that is known. */
export function lastChance(problems: Pick<ApiProblem, "kind" | "dueOn" | "dueIsEstimate">[]): string | undefined {
  const lapse = problems.find(({ kind, dueOn }) => dueOn && (kind === "expired" || kind === "redemption"));
  if (!lapse?.dueOn) return undefined;
  const verb = lapse.kind === "expired" ? "Renew" : "Restore";
  return `${verb} by ${lapse.dueIsEstimate ? "about " : ""}${formatDay(lapse.dueOn)}`;
}

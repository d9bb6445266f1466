import { lifecycleOf } from "@/lib/providers/registry";
import { ESTIMATE } from "@/lib/shared/model/problems";
import { addDays } from "@/lib/shared/text/dates";
import type { HoldingState } from "../holding";
import { isRestorable } from "../ranks";
import { dueOn, type Finding, isActiveSince, lastFailure, type Rule } from "./finding";

/** The last day on which it can usually still be renewed. */
function endOfGrace({ provider }: HoldingState, expiresOn: string | undefined): Partial<Finding> {
  const { graceDays } = lifecycleOf(provider);
  return expiresOn && graceDays ? { ...dueOn(addDays(expiresOn, graceDays)), dueKind: ESTIMATE } : {};
}

/** A domain that has expired or been deleted, for as long as it can be saved. */
export const lapseRule: Rule = function* (holding, domain, clock) {
  const { status, redemptionEndsOn: end, expiresOn } = domain.values;
  if (holding !== domain.current || (end && !isRestorable(holding, clock))) return;

  const restore = lastFailure(holding.observations.restore);
  if (restore && !isActiveSince(holding, restore) && domain.status !== "transferred_out") {
    const detail = restore.value.summary;
    yield { kind: "restore_failed", severity: "critical", cause: restore, detail, ...dueOn(end?.value) };
  }
  // A registry shows that a domain is in redemption, and not until when.
  const dueKind = holding.rank === "registry" ? ESTIMATE : undefined;
  if (end) yield { kind: "redemption", severity: "critical", cause: end, ...dueOn(end.value), dueKind };
  else if (status?.value === "expired")
    yield { kind: "expired", severity: "critical", cause: status, ...endOfGrace(holding, expiresOn?.value) };
};

import { lifecycleOf } from "@/lib/providers/registry";
import { NEXT_PERIOD } from "@/lib/shared/model/domains";
import { addDays, MINUTE } from "@/lib/shared/text/dates";
import type { Clock } from "../clock";
import type { HoldingState } from "../holding";
import { type Attempt, follows, NO_TIME, type Observation } from "../observations";
import { LIST_IS_CURRENT } from "../ranks";
import type { DomainState } from "../state";
import { isSameOrder } from "../superseded";
import { NEAR, VERY_NEAR } from "./deadline";
import { dueOn, lastFailure, type Rule, speaksForDomain } from "./finding";

/** Every order is pending for a moment. */
const USUAL_ORDER = 15 * MINUTE;

type Step = Observation<Attempt>;

/** Whether the domain was renewed after `step`. That shows as an event, or only as a later expiry. */
function isRenewedAfter(step: Step, { observations }: HoldingState, domain: DomainState): boolean {
  const { renewal = [], renewalOrders = [], restore, arrived, expiresOn } = observations;
  const { orderId } = step.value;
  // An order that another has overtaken no longer matters, however it ends.
  const start = renewalOrders.findLast(({ value }) => orderId !== undefined && value.orderId === orderId) ?? step;
  const success = renewal.find(({ value }) => value.outcome === "succeeded");
  if (follows(success, success?.value.orderId === orderId ? step : start)) return true;
  if (follows(arrived?.[0], step) || (!lastFailure(restore) && follows(restore?.[0], step))) return true;
  const expiry = domain.values.expiresOn;
  // A registry's later expiry never shows that anyone paid.
  const isRegistrys = domain.holdings.some(({ rank, values }) => rank === "registry" && values.expiresOn === expiry);
  if (!expiry || isRegistrys || !follows(expiry, step)) return false;
  const before = step.value.expiresOn ?? expiresOn?.find((earlier) => follows(step, earlier))?.value;
  return Date.parse(expiry.value) - (before ? Date.parse(before) : step.at) > NEXT_PERIOD;
}

function lastPending(steps: readonly Step[] = []): Step | undefined {
  return steps.find(
    ({ value }, index) =>
      value.outcome === "pending" &&
      !steps.slice(0, index).some((later) => isSameOrder(later.value.orderId, value.orderId)),
  );
}

/** With no list to read, a failure that has outlasted the grace period may as well be a success whose webhook was lost. */
function isOutdated(failure: Step, { provider }: HoldingState, deadline: string | undefined, clock: Clock): boolean {
  const { eventsOnly, graceDays = 0 } = lifecycleOf(provider);
  if (!eventsOnly || !deadline) return false;
  const inEarlierPeriod = Date.parse(deadline) - failure.at > NEXT_PERIOD;
  return (inEarlierPeriod || clock.isPast(addDays(deadline, graceDays))) && clock.reached(failure.at + LIST_IS_CURRENT);
}

/** Renewals that failed, or that are still waiting when the deadline is near. */
export const renewalRule: Rule = function* (holding, domain, clock) {
  if (!speaksForDomain(holding, domain)) return;
  const deadline = domain.deadline?.value;

  const failure = lastFailure(holding.observations.renewal);
  if (failure && !isRenewedAfter(failure, holding, domain)) {
    const severity = failure.at === NO_TIME || isOutdated(failure, holding, deadline, clock) ? "warning" : "critical";
    yield { kind: "renewal_failed", severity, cause: failure, detail: failure.value.summary, ...dueOn(deadline) };
    return;
  }

  const pending = lastPending(holding.observations.renewalOrders);
  if (!pending || !deadline || !domain.inPortfolio || isRenewedAfter(pending, holding, domain)) return;
  const due = clock.startOf(deadline);
  const openedAt = Math.max(due - NEAR, pending.at + USUAL_ORDER);
  if (due - pending.at > NEXT_PERIOD || !clock.reached(openedAt)) return;
  const urgent = domain.values.autoRenew?.value !== true && clock.reached(due - VERY_NEAR);
  yield {
    kind: "renewal_pending",
    severity: urgent ? "critical" : "warning",
    cause: pending,
    openedAt,
    ...dueOn(deadline),
  };
};

import { lifecycleOf } from "@/lib/providers/registry";
import { SENDER_NAMES, type SenderId } from "@/lib/shared/model/providers";
import { DAY } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import type { Clock } from "../clock";
import type { HoldingState } from "../holding";
import type { Observation } from "../observations";
import { LIST_IS_CURRENT } from "../ranks";
import { dueOn, type Rule } from "./finding";
import { registryConflict } from "./registry";

export const NEAR = 30 * DAY;
export const VERY_NEAR = 7 * DAY;
/** An automatic renewal can run a little late, and word of it can take until the next sync. */
const AUTO_RENEW_ALLOWANCE = 2 * DAY;
/** By then a lapsed domain is long gone, so the date is more likely to be old than the danger real. */
export const STALE_DEADLINE = 90 * DAY;

/** Why Herald would not have heard of a renewal, and how to change that. A critical problem needs current evidence. */
function whyUnsure(holding: HoldingState, deadline: Observation<string>, clock: Clock): string | undefined {
  const { values, provider, connectionId } = holding;
  if (holding.rank === "file")
    return "The date comes from a file, so Herald would not hear of a renewal. Connect the provider, turn on registry checks, or import a newer file";
  if (holding.rank === "registry")
    return holding.observations.yearAdded?.[0]?.value
      ? "The registry has added a year, which it does whether or not anyone paid. Check at the registrar, and enter the new date if it was renewed"
      : "The registry still shows this date, though it can be late to show a renewal. Check at the registrar";
  const name = SENDER_NAMES[provider as SenderId];
  if (deadline !== values.expiresOn && deadline !== values.renewBy)
    return `${name} has not stated this date. Check it there, and import a newer file if it is wrong`;
  const syncedAt = Math.max(clock.context.syncedAt.get(connectionId) ?? 0, deadline.listed ? deadline.at : 0);
  if (!clock.reached(syncedAt + LIST_IS_CURRENT)) return undefined;
  const { announcesRenewals, eventsOnly } = lifecycleOf(provider);
  if (!announcesRenewals)
    return `${name} does not report renewals, so Herald has to read its domain list. Add working API credentials to the connection`;
  if (eventsOnly && clock.reached(deadline.at + LIST_IS_CURRENT))
    return `${name} has no domain list, so Herald cannot tell a lapse from a lost webhook. Check the domain there now. If it was renewed, resend that event or import a newer file`;
  if (clock.reached(clock.startOf(deadline.value) + STALE_DEADLINE))
    return `Nothing from ${name} has confirmed this date for months. Check it there, and sync or import the right one`;
  return undefined;
}

/** A deadline that is near, has passed in silence, or is disputed. */
export const deadlineRule: Rule = function* (holding, domain, clock) {
  const { deadline, status, conflictingExpiry, values } = domain;
  if (holding !== domain.current || !domain.inPortfolio || !deadline || status === "pending") return;

  const conflict = conflictingExpiry ?? registryConflict(holding, domain, clock);
  if (conflict) {
    const holder = holding.rank === "registry" ? "the registry" : SENDER_NAMES[holding.provider as SenderId];
    const stated = `${holder} says ${formatDay((values.expiresOn ?? deadline).value)}`;
    const detail = `${conflictingExpiry ? "A file" : "The registry"} says that it expires on ${formatDay(conflict.value)}, but ${stated}`;
    yield { kind: "expiry_conflict", severity: "warning", cause: conflict, detail, ...dueOn(deadline.value) };
  }

  // The provider has said what became of it.
  if (status === "expired" || values.redemptionEndsOn) return;
  const { autoRenew } = values;
  const due = clock.startOf(deadline.value);
  const overdueAt = due + DAY + (autoRenew?.value ? AUTO_RENEW_ALLOWANCE : 0);
  if (clock.reached(overdueAt)) {
    const detail = whyUnsure(holding, deadline, clock);
    const severity = detail ? "warning" : "critical";
    yield { kind: "overdue", severity, cause: deadline, openedAt: overdueAt, detail, ...dueOn(deadline.value) };
  } else if (autoRenew?.value === false && clock.reached(due - NEAR)) {
    const severity = clock.reached(due - VERY_NEAR) ? "critical" : "warning";
    yield { kind: "deadline_near", severity, cause: autoRenew, openedAt: due - NEAR, ...dueOn(deadline.value) };
  }
};

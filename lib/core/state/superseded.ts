import type { Lifecycle } from "@/lib/providers/types";
import { isGone, NEXT_PERIOD } from "@/lib/shared/model/domains";
import { DAY, HOUR } from "@/lib/shared/text/dates";
import {
  type Attempt,
  follows,
  newestFirst,
  type Observation,
  type Observations,
  type OrderRef,
  type SortKey,
} from "./observations";

// The newest observation is not always the one to believe. This file drops those that are not, before any rule reads them.

/** A retried webhook arrives after later ones, with an older copy of the record. */
function withoutLateRetries<Value>(all: Observation<Value>[] | undefined, window: number): typeof all {
  return all?.filter(
    ({ version, at }, index) =>
      !version ||
      !all.slice(index + 1).some((earlier) => (earlier.version ?? 0) > version && at - earlier.at <= window),
  );
}

/** A webhook with no time that takes a year off the expiry was sent again by hand. A list can still correct the date. */
function withoutOldPeriods(all: Observation<string>[] | undefined): typeof all {
  return all?.filter(
    ({ version, value }, index) =>
      version === undefined ||
      !all.slice(index + 1).some((earlier) => Date.parse(earlier.value) - Date.parse(value) > NEXT_PERIOD),
  );
}

function withoutStaleWebhooks(observations: Observations, window: number): Observations {
  const { status = [], undatedStatus = [] } = observations;
  const [stated] = status;
  const departed = stated && isGone(stated.value);
  return {
    ...observations,
    status: withoutLateRetries(departed ? status : newestFirst([...status, ...undatedStatus]), window),
    expiresOn: withoutOldPeriods(withoutLateRetries(observations.expiresOn, window)),
    autoRenew: withoutLateRetries(observations.autoRenew, window),
    transferLock: withoutLateRetries(observations.transferLock, window),
    nameservers: withoutLateRetries(observations.nameservers, window),
  };
}

/** A list may take this long to show what an event has announced. */
export const LIST_LAG = DAY;

/** A list that is read just after a transfer away may still have the domain, and word of the transfer may come later. */
function withoutLaggingList(observations: Observations): Observations {
  const [shown, left] = observations.status ?? [];
  if (!shown?.listed || isGone(shown.value) || left?.value !== "transferred_out" || left.listed) return observations;
  return shown.at - left.at < LIST_LAG ? { ...observations, status: [left] } : observations;
}

/** Steps that name no order are taken to be of the same one. */
export function isSameOrder(a: OrderRef | undefined, b: OrderRef | undefined): boolean {
  return typeof a !== "string" || typeof b !== "string" || a === b;
}

/** A withdrawn order leaves no trace, and one order's failure does not end another that is still under way. */
function withoutEndedOrders(observations: Observations): Observations {
  const { ordered = [], orderWithdrawn = [], orderFailed = [] } = observations;
  const endedBy = (ends: Observation<OrderRef>[], step: SortKey, order: OrderRef | undefined): boolean =>
    ends.some((end) => isSameOrder(end.value, order) && follows(end, step));
  const standing = ordered.filter((step) => !endedBy(orderWithdrawn, step, step.value));
  const underWay = standing.find((step) => !endedBy(orderFailed, step, step.value));
  const concernsIt = (order: OrderRef | undefined): boolean => !underWay || isSameOrder(underWay.value, order);
  const counts = (step: Observation<Attempt>): boolean =>
    step.value.outcome === "pending"
      ? !endedBy(orderWithdrawn, step, step.value.orderId)
      : step.value.outcome === "succeeded" || concernsIt(step.value.orderId);
  return {
    ...observations,
    ordered: standing,
    orderFailed: orderFailed.filter(({ value }) => concernsIt(value)),
    registration: observations.registration?.filter(counts),
    transferIn: observations.transferIn?.filter(counts),
  };
}

export function withoutSuperseded(observations: Observations, { undated }: Lifecycle): Observations {
  const current = withoutLaggingList(observations);
  const fresh = undated ? withoutStaleWebhooks(current, undated.retryHours * HOUR) : current;
  return fresh.ordered || fresh.orderWithdrawn ? withoutEndedOrders(fresh) : fresh;
}

/**
 * What files and people still stand by. A removal hides everything until the name is entered again, and `removed` is
 * left only while it does. A new date in the future ends an "expired", as nothing else would report the renewal.
 */
export function standingEntries({ removed, ...stated }: Observations): Observations {
  if (follows(removed?.[0], stated.present?.[0])) return { removed };
  const [status, expiry] = [stated.status?.[0], stated.expiresOn?.[0]];
  const renewed =
    status?.value === "expired" && expiry && follows(expiry, status) && Date.parse(expiry.value) > expiry.at;
  return renewed ? { ...stated, status: undefined } : stated;
}

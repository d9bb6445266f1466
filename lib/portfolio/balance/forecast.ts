import { fromCents, toCents } from "@/lib/shared/text/money";
import { priceOf, type Prices } from "./prices";
import type { Forecast } from "./schemas";

export interface DueDomain {
  name: string;
  deadline: string;
}

/** What `due` will cost, and where `available` runs out. `due` is in the order in which it is charged. */
export function forecastOf(due: readonly DueDomain[], dueTo: string, prices: Prices, available: number): Forecast {
  let [cents, unpriced] = [0, 0];
  let firstToFail: DueDomain | null = null;
  for (const { name, deadline } of due) {
    const price = priceOf(prices, name);
    if (price === null) unpriced++;
    cents += toCents(price ?? 0);
    // An unknown price is still more than nothing.
    const left = toCents(available) - cents;
    if (price === null ? left <= 0 : left < 0) firstToFail ??= { name, deadline };
  }
  return { count: due.length, dueTo, cost: fromCents(cents), unpriced, firstToFail };
}

import { ProviderError } from "@/lib/providers/errors";
import type { RenewalPrice } from "@/lib/providers/types";
import { DAY } from "@/lib/shared/text/dates";

/** By ending, as in `.co.uk`, or by name for a premium domain. The amount is null where the provider gave none. */
export type Prices = Record<string, { amount: number | null; currency: string; at: number }>;

/** Some providers ask the registry for each price, and registries limit that. */
export const MAX_PRICE_CALLS = 20;
const PRICE_LIFETIME = 30 * DAY;
const MISSING_PRICE_LIFETIME = DAY;

function endingOf(name: string): string {
  return name.slice(name.indexOf("."));
}

function entryFor(prices: Prices, name: string): Prices[string] | undefined {
  return prices[name] ?? prices[endingOf(name)];
}

export function priceOf(prices: Prices, name: string): number | null {
  return entryFor(prices, name)?.amount ?? null;
}

/** Those that are recent, in the account's currency, and from after `changedAt`, when it may have become another. */
export function currentPrices(prices: Prices, currency: string, changedAt: Date, now: Date): Prices {
  return Object.fromEntries(
    Object.entries(prices).filter(([, price]) => {
      const lifetime = price.amount === null ? MISSING_PRICE_LIFETIME : PRICE_LIFETIME;
      return price.currency === currency && price.at >= Math.max(changedAt.getTime(), now.getTime() - lifetime);
    }),
  );
}

/** `known`, with the price of one of `names` for each ending that lacks one, in order, as far as the calls allow. */
export async function withMissingPrices(
  known: Prices,
  names: readonly string[],
  currency: string,
  readPrice: (name: string) => Promise<RenewalPrice | null>,
): Promise<Prices> {
  const prices = { ...known };
  let calls = 0;
  for (const name of names) {
    if (entryFor(prices, name)) continue;
    if (++calls > MAX_PRICE_CALLS) break;
    let price: RenewalPrice | null = null;
    try {
      price = await readPrice(name);
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      // The balance is worth having without prices, and more calls would not help a provider in trouble.
      if (error.failure !== "refused") break;
    }
    const amount = price?.currency === currency && price.amount >= 0 ? price.amount : null;
    // A name with no price may have just left the account, so another of its ending is tried.
    prices[price && !price.premium ? endingOf(name) : name] = { amount, currency, at: Date.now() };
  }
  return prices;
}

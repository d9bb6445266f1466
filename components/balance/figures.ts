import { formatMoney } from "@/lib/shared/text/money";
import { plural } from "@/lib/shared/text/strings";
import type { Balance } from "./queries";

/** The balance of a prepaid account that has been read. */
export type Figures = Balance & { [Key in "available" | "currency" | "forecast"]: NonNullable<Balance[Key]> };

export function hasFigures(balance: Balance): balance is Figures {
  return balance.available !== null && balance.currency !== null && balance.forecast !== null;
}

export function describeDue({ forecast: { count, cost, unpriced }, currency }: Figures): string {
  if (count === 0) return "No renewals";
  const renewals = plural(count, "renewal");
  if (unpriced === count) return `${renewals}, price unknown`;
  return `${unpriced > 0 ? "More than" : "About"} ${formatMoney(cost, currency)} for ${renewals}`;
}

/** Sums are made in cents, as fractions do not add up exactly. */
export function toCents(amount: number): number {
  return Math.round(amount * 100);
}

export function fromCents(cents: number): number {
  return cents / 100;
}

/** As in "€1,250.00". */
export function formatMoney(amount: number, currency: string): string {
  return amount.toLocaleString("en", { style: "currency", currency });
}

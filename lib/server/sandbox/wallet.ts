/** An account's money. Change it to change what the stand-in reports. */
export class Wallet {
  balance = 100_000;
  /** The part of `balance` that is set aside for orders under way. */
  reserved = 0;
  /** The price of a renewal. */
  price = 12.5;
  /** Names that cost more than that. */
  readonly premium = new Map<string, number>();
  /** The names whose price was asked for, in order. */
  readonly asked: string[] = [];

  quote(name: string): { price: number; premium: boolean } {
    this.asked.push(name);
    return { price: this.premium.get(name) ?? this.price, premium: this.premium.has(name) };
  }
}

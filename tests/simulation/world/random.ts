import { createHash } from "node:crypto";

/** Seeded random numbers (Mulberry32). Each label has its own stream, so one domain can be played without the others. */
export class Random {
  private state: number;

  constructor(seed: number, label: string) {
    this.state = createHash("sha256").update(`${seed}:${label}`).digest().readInt32LE();
  }

  private next() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(probability: number) {
    return this.next() < probability;
  }

  /** A whole number from `min` up to, but not including, `max`. */
  between(min: number, max: number) {
    return Math.floor(min + this.next() * (max - min));
  }

  /** The wait for something that happens once in `mean`, on average. */
  wait(mean: number) {
    return Math.ceil(-Math.log(1 - this.next()) * mean);
  }

  weighted<Key extends string>(weights: Partial<Record<Key, number>>): Key {
    const entries = Object.entries(weights) as [Key, number][];
    let rest = this.next() * entries.reduce((sum, [, weight]) => sum + weight, 0);
    return (entries.find(([, weight]) => (rest -= weight) < 0) ?? entries.at(-1)!)[0];
  }

  text(length: number, alphabet = "0123456789abcdef") {
    return Array.from({ length }, () => alphabet[this.between(0, alphabet.length)]).join("");
  }
}

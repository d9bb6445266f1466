/** Faults that every stand-in's server can show, whatever the call. */
export type WireFault = "html" | "html_502" | "cut_short" | "hang" | "endless" | "rate_limit" | "server_error";

/** Switches for a stand-in's misbehaviour. */
export class Faults<Fault extends string = string> {
  readonly #left = new Map<string, number>();

  /** Turns a fault on, for the next `times` occasions or until cleared. */
  set(fault: Fault | WireFault, times: number = Infinity): void {
    this.#left.set(fault, times);
  }

  clear(): void {
    this.#left.clear();
  }

  /** Whether the fault applies now, using up one occasion. */
  applies(fault: Fault | WireFault): boolean {
    const left = this.#left.get(fault) ?? 0;
    if (left > 0) this.#left.set(fault, left - 1);
    return left > 0;
  }
}

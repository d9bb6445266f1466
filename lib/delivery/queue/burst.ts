import { SECOND } from "@/lib/shared/text/dates";

/** Up to this many waiting events still get a message each. */
const FEW = 3;
/** After this many messages with no break, it is a burst however few are waiting. */
const LONG_RUN = 10;
const LONGEST_PAUSE = 30 * SECOND;

/** Follows one unbroken run of messages to people, and spaces them out so that what arrives in between can be grouped. */
export class BurstDetector {
  #messages = 0;
  #throttled = false;
  pauseMs = SECOND;

  isBurst(waiting: number): boolean {
    return waiting > FEW || this.#messages >= LONG_RUN || this.#throttled;
  }

  countMessage(events: number): void {
    this.#messages += 1;
    if (events > FEW || this.#messages >= LONG_RUN) this.pauseMs = Math.min(this.pauseMs * 2, LONGEST_PAUSE);
  }

  /** The service's rate limit was reached, so from here on each message carries all that is waiting. */
  markThrottled(): void {
    this.#throttled = true;
  }
}

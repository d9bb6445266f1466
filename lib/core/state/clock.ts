import { DAY } from "@/lib/shared/text/dates";

/** All that judging a workspace's domains needs besides their events. */
export interface StateContext {
  now: Date;
  /** How far the workspace's time zone is ahead of UTC. Its calendar says when a deadline has come. */
  utcOffsetMs: number;
  /** By connection, when its domain list was last read to the end. */
  syncedAt: ReadonlyMap<string, number>;
  /** While they are off, nothing would correct what a registry last said, so it opens no problem. */
  registryChecks?: boolean;
}

/** Tells the rules the time, and notes the earliest moment at which one of its answers will change. */
export class Clock {
  private next = Infinity;

  constructor(readonly context: StateContext) {}

  /** When time alone may next change the domain. */
  get reviewAt(): Date | null {
    return this.next === Infinity ? null : new Date(this.next);
  }

  reached(moment: number): boolean {
    if (moment <= this.context.now.getTime()) return true;
    this.next = Math.min(this.next, moment);
    return false;
  }

  startOf(date: string): number {
    return Date.parse(date) - this.context.utcOffsetMs;
  }

  /** Whether that day is over. */
  isPast(date: string): boolean {
    return this.reached(this.startOf(date) + DAY);
  }
}

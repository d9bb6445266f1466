import { DAY, HOUR } from "@/lib/shared/text/dates";
import type { NightlyState } from "./history";

const OVERDUE_MS = 36 * HOUR;

/** The most recent time at which the clock showed `hour` in UTC. */
export function lastScheduledTime(now: Date, hour: number): Date {
  return new Date(Math.floor((now.getTime() - hour * HOUR) / DAY) * DAY + hour * HOUR);
}

/** Counts from the last success or, if there has been none, from the first try. */
export function isOverdue({ last, tries }: NightlyState, now: Date): boolean {
  const since = last?.at ?? tries?.firstAt;
  return since !== undefined && now.getTime() - since.getTime() > OVERDUE_MS;
}

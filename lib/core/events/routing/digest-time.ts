import { MINUTE } from "@/lib/shared/text/dates";
import { wallClock } from "@/lib/shared/text/zones";

// Every zone's offset is a multiple of this.
const STEP_MS = 15 * MINUTE;

/** When the next digest goes out: on the hour in `timeZone` or, for `daily`, as its clocks first reach `digestHour`. */
export function nextDigestAt(
  { schedule, digestHour }: { schedule: string; digestHour: number },
  timeZone: string,
  now: Date,
): Date {
  let before = wallClock(now, timeZone);
  for (let time = (Math.floor(now.getTime() / STEP_MS) + 1) * STEP_MS; ; time += STEP_MS) {
    const clock = wallClock(new Date(time), timeZone);
    const reached = clock.hour >= digestHour && (before.hour < digestHour || before.date < clock.date);
    if (schedule === "daily" ? reached : clock.minute === 0) return new Date(time);
    before = clock;
  }
}

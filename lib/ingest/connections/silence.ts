import { formatDay } from "@/lib/shared/text/format-day";
import type { Connection } from "@/lib/generated/prisma/client";
import { DAY } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { loadActiveDays } from "./health-inputs.sql";

/** With events on fewer days than this, an account has no habit to depart from. */
const FEWEST_DAYS = 8;
const TIMES_USUAL = 2;

/** The longest wait for an event that is normal, in days. The very longest is left out, as it may have been an outage. */
function usualGap(days: readonly number[]): number | undefined {
  if (days.length < FEWEST_DAYS) return undefined;
  const gaps = days.slice(1).map((day, index) => day - (days[index] ?? 0));
  return gaps.sort((a, b) => b - a)[1];
}

/** Says so where a connection has been silent for much longer than its own history makes likely. */
export async function findUnusualSilence(
  { id, changedAt }: Connection,
  lastEventAt: Date | null,
): Promise<string | undefined> {
  if (!lastEventAt) return undefined;
  const silentDays = (Date.now() - Math.max(lastEventAt.getTime(), changedAt.getTime())) / DAY;
  if (silentDays < TIMES_USUAL) return undefined;
  const gap = usualGap(await loadActiveDays(id, lastEventAt));
  if (gap === undefined || silentDays < gap * TIMES_USUAL) return undefined;
  const habit = gap === 1 ? "every day" : `at least every ${plural(gap, "day")}`;
  return `No event has arrived since ${formatDay(lastEventAt.toISOString().slice(0, 10))}, though one usually comes ${habit}. Check that events are still switched on at the provider.`;
}

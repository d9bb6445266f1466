import type { NewsKind } from "@/lib/shared/model/problems";
import { DAY } from "@/lib/shared/text/dates";
import type { Clock } from "./clock";
import type { StoredProblem } from "./reconcile";

// News is the difference between a problem and what people last heard of it. Both are stored in one row, in the
// transaction that raises the event, so nothing is told twice or lost in a crash.

/** A problem that comes back within this time is flapping. It is longer than a day, so that it spans two syncs. */
export const FLAP_WINDOW = 2 * DAY;

/** The end of a flapping problem is told only once it has lasted. Until then people rightly think of it as open. */
function quietUntil({ closedAt, reopenedAt }: StoredProblem): number | undefined {
  const flapping = closedAt !== undefined && reopenedAt !== undefined && closedAt - reopenedAt < FLAP_WINDOW;
  return flapping ? closedAt + FLAP_WINDOW : undefined;
}

export function untoldNews(problem: StoredProblem): NewsKind | undefined {
  const { announced, severity, closedAt } = problem;
  if (closedAt !== undefined) return announced && "resolved";
  if (!announced) return "opened";
  return announced === "warning" && severity === "critical" ? "worsened" : undefined;
}

export function asAnnounced(problem: StoredProblem, now: number): StoredProblem {
  const announced = problem.closedAt === undefined ? problem.severity : undefined;
  return { ...problem, announced, announcedAt: now, deferredFor: undefined, deferredAt: undefined };
}

/** What is to be told now, and the problem as it stands after that. */
export function takeNews(problem: StoredProblem, clock: Clock): { problem: StoredProblem; news?: NewsKind } {
  const now = clock.context.now.getTime();
  const news = untoldNews(problem);
  if (!news) {
    // Once it has calmed down for a while, turning critical is news again.
    const calmed = problem.announced === "critical" && problem.severity === "warning";
    if (calmed && clock.reached((problem.announcedAt ?? 0) + FLAP_WINDOW))
      return { problem: { ...problem, announced: "warning" } };
    const waits = problem.deferredFor !== undefined;
    return { problem: waits ? { ...problem, deferredFor: undefined, deferredAt: undefined } : problem };
  }
  if (problem.deferredFor !== undefined || !clock.reached(quietUntil(problem) ?? now)) return { problem };
  return { problem: asAnnounced(problem, now), news };
}

import type { Prisma } from "@/lib/generated/prisma/client";
import type { ProblemState } from "@/lib/shared/model/problems";

export function inState(state: ProblemState, now: Date): Prisma.ProblemWhereInput {
  const standing = { closedAt: null, dismissedAt: null };
  return {
    open: { ...standing, OR: [{ snoozedUntil: null }, { snoozedUntil: { lte: now } }] },
    snoozed: { ...standing, snoozedUntil: { gt: now } },
    dismissed: { closedAt: null, dismissedAt: { not: null } },
    closed: { closedAt: { not: null } },
  }[state];
}

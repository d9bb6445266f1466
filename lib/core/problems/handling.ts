import { invalid } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { plural } from "@/lib/shared/text/strings";
import { ADVICE, type ProblemKind } from "@/lib/shared/model/problems";

interface Handling {
  snoozedUntil?: Date;
  dismissedAt?: Date;
  handledAt?: Date;
  handledBy?: string;
  note?: string;
}

const UNHANDLED = { snoozedUntil: null, dismissedAt: null, handledAt: null, handledBy: null, note: null };

function setHandling(
  actor: Actor,
  ids: string[],
  verb: "Snoozed" | "Dismissed" | "Reopened",
  handling: Handling,
): Promise<{ count: number }> {
  const { workspaceId } = actor;
  return inTransaction(async (tx) => {
    const changed = await tx.problem.updateManyAndReturn({
      where: { workspaceId, id: { in: ids }, closedAt: null },
      data: { ...UNHANDLED, ...handling },
      select: { id: true, kind: true, domain: { select: { unicodeName: true } } },
    });
    const only = changed.length === 1 ? changed[0] : undefined;
    if (changed.length > 0) {
      const what = only
        ? `"${ADVICE[only.kind as ProblemKind].title}" on ${only.domain.unicodeName}`
        : plural(changed.length, "problem");
      await audit(tx, actor, `problem.${verb.toLowerCase()}`, `${verb} ${what}`, only?.id);
      signal("domains", workspaceId, tx);
    }
    return { count: changed.length };
  });
}

export function snoozeProblems(
  actor: Actor,
  { ids, until, note }: { ids: string[]; until: Date; note?: string },
): Promise<{ count: number }> {
  const handledAt = new Date();
  if (until <= handledAt) throw invalid({ until: "Must be in the future." });
  return setHandling(actor, ids, "Snoozed", {
    snoozedUntil: until,
    handledAt,
    handledBy: actor.name,
    ...(note && { note }),
  });
}

export function dismissProblems(
  actor: Actor,
  { ids, note }: { ids: string[]; note?: string },
): Promise<{ count: number }> {
  const handledAt = new Date();
  return setHandling(actor, ids, "Dismissed", {
    dismissedAt: handledAt,
    handledAt,
    handledBy: actor.name,
    ...(note && { note }),
  });
}

export function reopenProblems(actor: Actor, { ids }: { ids: string[] }): Promise<{ count: number }> {
  return setHandling(actor, ids, "Reopened", {});
}

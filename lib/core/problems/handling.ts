import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { acknowledgeEvents } from "@/lib/core/events/acknowledge";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { invalid } from "@/lib/shared/errors";
import { findEventsToAcknowledge } from "./events.sql";
import { addComments, addToHistory, auditProblems, WITH_DOMAIN_NAME } from "./history";
import type { handledSchema } from "./schemas";

type Handled = z.input<typeof handledSchema>;

interface Request {
  ids: string[];
  note?: string;
  acknowledge?: boolean;
  until?: Date;
}

const VERBS = { snoozed: "Snoozed", dismissed: "Dismissed", reopened: "Reopened" };

/** Gives the ids of those that were not resolved yet. */
function setHandling(actor: Actor, action: keyof typeof VERBS, { ids, note, until }: Request): Promise<string[]> {
  const { workspaceId } = actor;
  const handledAt = action === "reopened" ? null : new Date();
  const data = {
    snoozedUntil: until ?? null,
    dismissedAt: action === "dismissed" ? handledAt : null,
    handledAt,
    handledBy: handledAt && actor.name,
    note: note || null,
  };
  // Under the lock, no event can resolve a problem between reading and changing it.
  return withWorkspaceLock(workspaceId, async (tx) => {
    const chosen = await tx.problem.findMany({ where: { workspaceId, id: { in: ids } }, include: WITH_DOMAIN_NAME });
    const resolved = chosen.filter(({ closedAt }) => closedAt);
    await addComments(tx, actor, resolved, note);
    const unresolved = chosen.filter(({ closedAt }) => !closedAt);
    const changed = unresolved.filter((problem) => handledAt ?? problem.handledAt);
    if (changed.length > 0) {
      await tx.problem.updateMany({ where: { id: { in: changed.map(({ id }) => id) } }, data });
      await addToHistory(tx, actor, changed, { action, text: note, until });
      await auditProblems(tx, actor, `problem.${action}`, changed, (what) => `${VERBS[action]} ${what}`);
    }
    return unresolved.map(({ id }) => id);
  });
}

async function putAway(actor: Actor, action: "snoozed" | "dismissed", request: Request): Promise<Handled> {
  const ids = await setHandling(actor, action, request);
  if (!request.acknowledge) return { count: ids.length };
  // Not those of a problem that was resolved meanwhile: what ended it may be bad news that nobody has seen.
  const eventIds = await findEventsToAcknowledge(actor.workspaceId, ids);
  const { count, acknowledgedAt } = await acknowledgeEvents(actor, { ids: eventIds });
  return { count: ids.length, acknowledged: count, acknowledgedAt };
}

export function snoozeProblems(actor: Actor, request: Request & { until: Date }): Promise<Handled> {
  if (request.until <= new Date()) throw invalid({ until: "Must be in the future." });
  return putAway(actor, "snoozed", request);
}

export function dismissProblems(actor: Actor, request: Omit<Request, "until">): Promise<Handled> {
  return putAway(actor, "dismissed", request);
}

export async function reopenProblems(actor: Actor, { ids }: { ids: string[] }): Promise<{ count: number }> {
  return { count: (await setHandling(actor, "reopened", { ids })).length };
}

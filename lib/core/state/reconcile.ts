import { newId } from "@/lib/infra/runtime/ids";
import { ADVICE, type ProblemSeverity } from "@/lib/shared/model/problems";
import { NO_TIME } from "./observations";
import type { OpenProblem } from "./rules";

/** A problem's row, with times in milliseconds. A problem that comes back reuses its row. */
export interface StoredProblem extends OpenProblem {
  id: string;
  closedAt?: number;
  resolution?: string;
  /** When it last came back soon after it was resolved. */
  reopenedAt?: number;
  /** When it was snoozed or dismissed. */
  handledAt?: number;
  /** What people last heard: that it is open at this severity or, if not set, that it is not open. */
  announced?: ProblemSeverity;
  announcedAt?: number;
  /** The summary that its news is waiting for; see `core/problems/summary.ts`. */
  deferredFor?: string;
  deferredAt?: number;
}

export interface ProblemChange {
  before?: StoredProblem;
  after: StoredProblem;
}

const NO_FINDING = { detail: undefined, dueAt: undefined, dueOn: undefined, dueKind: undefined };
const COMPARED = ["key", "severity", "eventId", "detail", "openedAt", "dueAt", "dueOn", "dueKind"] as const;

export function isOpen(problem: StoredProblem | undefined): boolean {
  return problem !== undefined && problem.closedAt === undefined;
}

/** A snooze or dismissal ends when the problem comes back, turns critical, or is caused anew. */
export function endsHandling({ before, after }: ProblemChange): boolean {
  if (!before || !isOpen(after)) return false;
  const causedAnew = before.handledAt !== undefined && after.openedAt > Math.max(before.handledAt, before.openedAt);
  return !isOpen(before) || causedAnew || (before.severity === "warning" && after.severity === "critical");
}

function resolutionOf(problem: StoredProblem, opened: OpenProblem | undefined, cause: string | undefined): string {
  if (cause) return cause;
  if (opened) return `Replaced by “${ADVICE[opened.kind].title}”`;
  if (problem.kind === "redemption" || problem.kind === "restore_failed") return "The time to restore it has run out";
  return "It no longer applies";
}

/** How the stored problems have to change to be the ones found. `cause` is the summary of the event that did it. */
export function reconcile(
  stored: readonly StoredProblem[],
  found: readonly OpenProblem[],
  now: number,
  cause?: string,
): ProblemChange[] {
  const ended = new Set(stored.filter((problem) => isOpen(problem) && !found.some(({ key }) => key === problem.key)));
  const changes: ProblemChange[] = [];
  for (const problem of found) {
    // A case that goes on under another id is still the same problem to a person.
    const before =
      stored.find(({ key }) => key === problem.key) ??
      [...ended].find(({ kind, connectionId }) => kind === problem.kind && connectionId === problem.connectionId);
    if (before) ended.delete(before);
    const openedAt = problem.openedAt === NO_TIME ? (before?.openedAt ?? now) : problem.openedAt;
    const after: StoredProblem = {
      ...before,
      ...NO_FINDING,
      ...problem,
      id: before?.id ?? newId("prb"),
      openedAt,
      closedAt: undefined,
      resolution: undefined,
    };
    if (!isOpen(before) || COMPARED.some((field) => before?.[field] !== after[field])) changes.push({ before, after });
  }
  const opened = changes.find(({ before }) => !isOpen(before))?.after;
  for (const before of ended)
    changes.push({ before, after: { ...before, closedAt: now, resolution: resolutionOf(before, opened, cause) } });
  return changes;
}

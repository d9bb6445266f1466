import { headlineOf, type ProblemEvent, problemEventOf } from "@/lib/core/events/problem-events";
import { type HeraldEvent, raiseEvents } from "@/lib/core/events/raise";
import { recordProblemEvents } from "@/lib/core/events/record";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { asAnnounced, untoldNews } from "@/lib/core/state/news";
import { saveProblems } from "@/lib/core/state/problems.sql";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import type { Routing } from "@/lib/shared/model/routing";
import { plural } from "@/lib/shared/text/strings";
import { countDeferred, type DeferredCounts, type DeferredProblem, readDeferred } from "./summary.sql";

// History, imports and rebuilds change problems quietly, and mark each with the summary that it waits for. When the
// work is done, that summary tells of those that are still open. A destination that the summary does not reach, such
// as one limited to a tag, gets the news of its own problems instead.

const BATCH = 500;
const NAMED_IN_TITLE = 3;
const NAMED_IN_DETAILS = 20;
/** Up to this many are told one by one, where there is no summary to add them to. */
export const FEW_PROBLEMS = 10;

type Summary = Pick<HeraldEvent, "summary" | "severity" | "details" | "link">;

/** `summary` with the worst severity of the open problems, and the names of the most urgent. */
function withProblems<Event extends Summary>(
  summary: Event,
  { open, critical }: Pick<DeferredCounts, "open" | "critical">,
  worst: readonly Pick<DeferredProblem, "problem" | "name">[],
  link: string,
): Event {
  if (open === 0) return summary;
  const names = [...new Set(worst.map(({ name }) => toUnicodeName(name)))];
  const named = names.slice(0, NAMED_IN_TITLE).join(", ");
  const more = names.length > NAMED_IN_TITLE || open > worst.length;
  const count = `${plural(open, "open problem")}${critical > 0 ? ` (${critical.toLocaleString("en")} critical)` : ""}`;
  const lines = worst.slice(0, NAMED_IN_DETAILS).map(({ problem, name }) => ({
    label: problem.severity === "critical" ? "Critical" : "Warning",
    value: headlineOf(problem, name),
  }));
  if (open > lines.length) lines.push({ label: "Also", value: plural(open - lines.length, "more problem") });
  return {
    ...summary,
    severity: critical > 0 || summary.severity === "critical" ? "critical" : "warning",
    summary: `${summary.summary}. ${count}: ${named}${more ? " and others" : ""}`,
    details: [...lines, ...(summary.details ?? [])],
    link,
  };
}

function eventOf(deferred: DeferredProblem, summaryRouting: Routing | undefined, now: Date): ProblemEvent[] {
  const { problem, name, cause, handled } = deferred;
  const kind = untoldNews(problem);
  // Whoever snoozed or dismissed it knows of it.
  if (!kind || handled) return [];
  const event = problemEventOf({ kind, problem, name, workspaceId: problem.workspaceId }, now);
  const coveredBy = summaryRouting && ({ routing: summaryRouting, reason: "summarised" } as const);
  return [{ ...event, standsFor: kind === "resolved" ? undefined : (cause ?? undefined), coveredBy }];
}

/** Raises the news of every problem that waits for `scope`. The caller holds the workspace's lock. */
export async function announceDeferred(
  tx: Transaction,
  workspaceId: string,
  scope: string,
  summaryRouting?: Routing,
): Promise<void> {
  const now = new Date();
  for (;;) {
    const batch = await readDeferred(tx, workspaceId, scope, { limit: BATCH });
    if (batch.length === 0) return signal("domains", workspaceId, tx);
    saveProblems(
      tx,
      batch.map(({ problem }) => ({ ...problem, ...asAnnounced(problem, now.getTime()) })),
    );
    await recordProblemEvents(
      tx,
      batch.flatMap((deferred) => eventOf(deferred, summaryRouting, now)),
    );
  }
}

/** Raises `summary` with the problems that wait for `scope`. The caller holds the workspace's lock. */
export async function raiseSummary(tx: Transaction, scope: string, summary: HeraldEvent): Promise<void> {
  const { workspaceId, connectionId } = summary;
  const counts = await countDeferred(tx, workspaceId, scope);
  const worst = await readDeferred(tx, workspaceId, scope, { limit: NAMED_IN_DETAILS, worstOpen: true });
  const link = counts.ofOthers || !connectionId ? "/problems" : `/problems?connectionId=${connectionId}`;
  const [raised] = await raiseEvents([withProblems(summary, counts, worst, link)], tx);
  // A summary that was raised before a crash did not name these, so they wait for one of their own.
  if (raised?.routing) await announceDeferred(tx, workspaceId, scope, raised.routing);
}

export function summariseProblems(scope: string, summary: HeraldEvent): Promise<void> {
  return withWorkspaceLock(summary.workspaceId, (tx) => raiseSummary(tx, scope, summary));
}

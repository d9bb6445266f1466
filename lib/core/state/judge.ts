import { PROBLEM_CATEGORIES } from "@/lib/core/events/problem-events";
import type { Severity } from "@/lib/shared/model/events";
import type { NewsKind } from "@/lib/shared/model/problems";
import { Clock, type StateContext } from "./clock";
import { echoedBy } from "./echoes";
import { foldEvent, type Holding, NO_CONNECTION } from "./holding";
import { FLAP_WINDOW, takeNews, untoldNews } from "./news";
import { endsHandling, isOpen, type ProblemChange, reconcile, type StoredProblem } from "./reconcile";
import { deriveProblems } from "./rules";
import { type DomainState, readDomain } from "./state";
import type { Statement } from "./statement";

// Everything that Herald concludes about a domain, as one pure function:
//
//   events ─ statement.ts → observations ─ holding.ts → each source's view ─ ranks.ts → the domain's state
//          ─ rules/ → open problems ─ reconcile.ts → changes to the stored ones ─ news.ts → what to tell people

export interface DomainEvent extends Statement {
  workspaceId: string;
  domains: string[];
  severity: Severity;
  history?: boolean;
  reprocess?: "quiet" | "notify";
}

export interface JudgedDomain {
  holdings: readonly Holding[];
  /** Open and resolved ones. */
  problems: readonly StoredProblem[];
}

export interface ProblemNews {
  kind: NewsKind;
  problem: StoredProblem;
  /** The event that brought it about. Not set where time alone did. */
  causeId?: string;
}

export interface Verdict extends JudgedDomain {
  state: DomainState;
  /** When time alone may next change it. */
  reviewAt: Date | null;
  news: ProblemNews[];
  /** Which event opened, changed, repeated or resolved which problem. */
  links: { eventId: string; problemId: string }[];
  /** Events that repeat what a registry check has announced, each with the event that did. */
  echoes: { eventId: string; ofEventId: string }[];
  /** Problems whose snooze or dismissal has ended. */
  unhandled: string[];
}

/** The summary that will tell of what a quiet event changes. Half-read history opens problems that the rest resolves. */
function summaryFor(event: DomainEvent | undefined): string | undefined {
  const quiet = event && (event.history || event.reprocess === "quiet");
  return quiet ? (event.connectionId ?? NO_CONNECTION) : undefined;
}

/** A provider may raise one alarm several times. The later ones change nothing, and are still that problem's work. */
function repeats({ severity, category }: DomainEvent, problem: StoredProblem): boolean {
  return (
    severity === "critical" && category !== "other" && isOpen(problem) && PROBLEM_CATEGORIES[problem.kind] === category
  );
}

function deferred(problem: StoredProblem, deferFor: string | undefined, now: number): StoredProblem {
  if (deferFor === undefined || !untoldNews(problem)) return problem;
  return { ...problem, deferredFor: deferFor, deferredAt: problem.deferredAt ?? now };
}

function tracked({ before, after }: ProblemChange, now: number, cause: DomainEvent | undefined): StoredProblem {
  const cameBack = before?.closedAt !== undefined && now - before.closedAt < FLAP_WINDOW;
  const problem = cameBack && after.announcedAt !== undefined ? { ...after, reopenedAt: now } : after;
  // A live event is news at once. Time alone leaves waiting what already waits.
  if (!cause) return problem;
  const summary = summaryFor(cause);
  return summary === undefined
    ? { ...problem, deferredFor: undefined, deferredAt: undefined }
    : deferred(problem, summary, now);
}

/**
 * Adds `events` to a domain, and judges it at the context's time. With no events, it applies the passing of time.
 * With `deferFor`, all news waits for that summary. A holding or problem that does not change stays the same object.
 */
export function judgeDomain(
  domain: JudgedDomain,
  events: readonly DomainEvent[],
  context: StateContext,
  deferFor?: string,
): Verdict {
  const now = context.now.getTime();
  const problems = new Map(domain.problems.map((problem) => [problem.id, problem]));
  const causes = new Map<string, string | undefined>();
  const links: Verdict["links"] = [];
  const unhandled: string[] = [];
  let { holdings } = domain;

  function judge(added: readonly DomainEvent[]): { state: DomainState; clock: Clock } {
    const before = holdings;
    holdings = added.reduce(foldEvent, holdings);
    const clock = new Clock(context);
    const state = readDomain(holdings, clock);
    const last = added.at(-1);
    const resolution = holdings === before ? undefined : last?.summary;
    for (const change of reconcile([...problems.values()], deriveProblems(state, clock), now, resolution)) {
      const { id, eventId } = change.after;
      const cause = (isOpen(change.after) && added.find((event) => event.id === eventId)) || last;
      problems.set(id, tracked(change, now, cause));
      causes.set(id, cause?.id);
      if (cause) links.push({ eventId: cause.id, problemId: id });
      if (endsHandling(change)) unhandled.push(id);
    }
    if (last && links.at(-1)?.eventId !== last.id)
      for (const problem of problems.values())
        if (repeats(last, problem)) links.push({ eventId: last.id, problemId: problem.id });
    return { state, clock };
  }

  // Live events are judged one by one, so that each is linked to what it changed. The others are judged together.
  let start = 0;
  for (const [index, event] of events.slice(0, -1).entries()) {
    if (event.history || event.reprocess) continue;
    judge(events.slice(start, index + 1));
    start = index + 1;
  }
  const { state, clock } = judge(events.slice(start));

  const taken = [...problems.values()].map((problem) => takeNews(deferred(problem, deferFor, now), clock));
  const news = taken.flatMap(({ news: kind, problem }) =>
    kind ? [{ kind, problem, causeId: causes.get(problem.id) }] : [],
  );
  const echoes = events.flatMap((event) => {
    const ofEventId = event.domains.length === 1 && echoedBy(event, state);
    return ofEventId ? [{ eventId: event.id, ofEventId }] : [];
  });
  const { reviewAt } = clock;
  return { holdings, problems: taken.map(({ problem }) => problem), state, reviewAt, news, links, echoes, unhandled };
}

import { isGone } from "@/lib/shared/model/domains";
import type { ProblemKind, ProblemSeverity } from "@/lib/shared/model/problems";
import type { Clock } from "../clock";
import type { HoldingState } from "../holding";
import { type Attempt, follows, type Observation, type SortKey } from "../observations";
import type { DomainState } from "../state";

/** A problem as a rule finds it. */
export interface Finding {
  kind: ProblemKind;
  severity: ProblemSeverity;
  cause: SortKey;
  /** Later than its cause when the passing of time opened it. */
  openedAt?: number;
  caseId?: string;
  detail?: string;
  dueAt?: number;
  dueOn?: string;
  dueKind?: string;
}

/** Finds the problems of one subject in what one source says. */
export type Rule = (holding: HoldingState, domain: DomainState, clock: Clock) => Iterable<Finding>;

export function dueOn(date: string | undefined): Pick<Finding, "dueAt" | "dueOn"> {
  return date ? { dueOn: date, dueAt: Date.parse(date) } : {};
}

/** The latest step, if it is a failure. */
export function lastFailure(attempts: readonly Observation<Attempt>[] | undefined): Observation<Attempt> | undefined {
  const latest = attempts?.[0];
  return latest?.value.outcome === "failed" || latest?.value.outcome === "cancelled" ? latest : undefined;
}

export function isActiveSince(holding: HoldingState, since: SortKey): boolean {
  const status = holding.observations.status?.[0];
  return status?.value === "active" && follows(status, since);
}

/** Whether it is the holder, or a source that reports on the name without saying where it is. */
export function speaksForDomain(holding: HoldingState, domain: DomainState): boolean {
  return holding.status === "unknown" || (holding === domain.current && !isGone(holding.status));
}

import type { VerificationFacts } from "@/lib/shared/model/domains";
import { type HoldingState, isGone, isHeld, NEXT_PERIOD, pendingSince } from "./holding";
import { type Attempt, follows, type Mark, type Stamp } from "./observations";
import type { DomainState } from "./state";
import { DAY } from "@/lib/shared/text/dates";
import { signsOfHijack } from "./hijack";
import { ESTIMATE, type ProblemKind } from "@/lib/shared/model/problems";

const NEAR = 30 * DAY;
const VERY_NEAR = 7 * DAY;
const USUAL_TRANSFER = 5 * DAY;
const STALLED_TRANSFER = 7 * DAY;
const URGENT_VERIFICATION = 3 * DAY;

interface Finding {
  kind: ProblemKind;
  severity: "warning" | "critical";
  cause: Stamp;
  /** Later than its cause when the passing of time opened it. */
  openedAt?: number;
  caseId?: string;
  detail?: string;
  dueAt?: number;
  dueOn?: string;
  dueKind?: string;
}

export interface OpenProblem extends Omit<Finding, "cause" | "caseId"> {
  key: string;
  connectionId: string | null;
  provider: string;
  eventId: string;
  openedAt: number;
}

/** Whether a moment has come. Asking about one that has not books a review for it. */
type Reached = (moment: number) => boolean;

function dueOn(date: Mark<string> | undefined): Pick<Finding, "dueAt" | "dueOn"> {
  return date ? { dueOn: date.value, dueAt: Date.parse(date.value) } : {};
}

function failure(attempts: readonly Mark<Attempt>[] | undefined): Mark<Attempt> | undefined {
  const latest = attempts?.[0];
  return latest?.value.outcome === "failed" || latest?.value.outcome === "cancelled" ? latest : undefined;
}

function activeSince(holding: HoldingState, stamp: Stamp): boolean {
  const status = holding.marks.status?.[0];
  return status?.value === "active" && follows(status, stamp);
}

function* orderProblems(holding: HoldingState, domain: DomainState, reached: Reached): Generator<Finding> {
  const { marks } = holding;
  function obtainedAfter(stamp: Stamp): boolean {
    return activeSince(holding, stamp) || domain.holdings.some((other) => follows(other.marks.arrived?.[0], stamp));
  }
  const registration = failure(marks.registration);
  if (registration?.value.outcome === "failed" && !obtainedAfter(registration)) {
    yield { kind: "registration_failed", severity: "warning", cause: registration, detail: registration.value.summary };
  }
  const transfer = failure(marks.transferIn);
  if (transfer && !obtainedAfter(transfer)) {
    yield { kind: "transfer_in_failed", severity: "warning", cause: transfer, detail: transfer.value.summary };
  }
  const waiting = pendingSince(marks.transferIn, marks.orderFailed?.[0]);
  if (waiting && !isHeld(holding.status) && !follows(marks.status?.[0], marks.transferIn?.[0])) {
    const openedAt = waiting.at + STALLED_TRANSFER;
    if (reached(openedAt)) yield { kind: "transfer_stalled", severity: "warning", cause: waiting, openedAt };
  }
}

function* leavingProblems(holding: HoldingState): Generator<Finding> {
  const { leaving } = holding;
  const due = leaving && { dueAt: leaving.at + USUAL_TRANSFER, dueKind: ESTIMATE };
  if (leaving) yield { kind: "transfer_out", severity: "critical", cause: leaving, ...due };
  const signs = signsOfHijack(holding);
  const cause = signs.at(-1);
  if (cause) {
    const detail = signs.map(({ words }) => words).join(", then ");
    yield {
      kind: "possible_hijack",
      severity: "critical",
      cause,
      detail: `${detail.charAt(0).toUpperCase()}${detail.slice(1)}`,
    };
  }
}

function verificationProblem(mark: Mark<VerificationFacts>, reached: Reached): Finding {
  const { state, caseId, deadlines = [] } = mark.value;
  const ordered = deadlines.map(({ kind, at }) => ({ kind, at: Date.parse(at) })).sort((a, b) => a.at - b.at);
  const next = ordered.find(({ at }) => !reached(at)) ?? ordered.at(-1);
  const pressing = ordered[0] !== undefined && reached(ordered[0].at - URGENT_VERIFICATION);
  const kind = state === "suspended" || state === "bounced" ? (`verification_${state}` as const) : "verification_due";
  const grave = pressing || (state !== "pending" && state !== "bounced");
  const detail = state === "failed" ? "The last attempt to verify was rejected" : undefined;
  return {
    kind,
    severity: grave ? "critical" : "warning",
    cause: mark,
    caseId,
    detail,
    dueAt: next?.at,
    dueKind: next?.kind,
  };
}

/** A renewal shows as an event, or only as a later expiry. */
function renewedAfter(holding: HoldingState, domain: DomainState, failed: Mark<Attempt>): boolean {
  const { restore, arrived, expiresOn } = holding.marks;
  if (follows(arrived?.[0], failed) || (!failure(restore) && follows(restore?.[0], failed))) return true;
  const expiry = domain.values.expiresOn;
  if (!expiry || !follows(expiry, failed)) return false;
  const known = failed.value.expiresOn ?? expiresOn?.find((mark) => follows(failed, mark))?.value;
  return Date.parse(expiry.value) - (known ? Date.parse(known) : failed.at) > NEXT_PERIOD;
}

function* upkeepProblems(holding: HoldingState, domain: DomainState, reached: Reached): Generator<Finding> {
  const { marks } = holding;
  const renewal = failure(marks.renewal);
  if (renewal && !renewedAfter(holding, domain, renewal)) {
    const detail = renewal.value.summary;
    yield { kind: "renewal_failed", severity: "critical", cause: renewal, detail, ...dueOn(domain.deadline) };
  }
  for (const mark of holding.cases) yield verificationProblem(mark, reached);
  const zone = marks.zoneCheck?.[0];
  if (zone?.value === "invalid") yield { kind: "zone_invalid", severity: "warning", cause: zone };
  const dispute = marks.dispute?.[0];
  if (dispute?.value === "open") yield { kind: "dispute_open", severity: "critical", cause: dispute };
}

function* lapseProblems(holding: HoldingState, domain: DomainState, reached: Reached): Generator<Finding> {
  const { status, redemptionEndsOn, autoRenew } = domain.values;
  const released = redemptionEndsOn !== undefined && reached(Date.parse(redemptionEndsOn.value) + DAY);
  const restore = failure(holding.marks.restore);
  if (restore && !released && !activeSince(holding, restore) && domain.status !== "transferred_out") {
    const detail = restore.value.summary;
    yield { kind: "restore_failed", severity: "critical", cause: restore, detail, ...dueOn(redemptionEndsOn) };
  }
  if (redemptionEndsOn && !released) {
    yield { kind: "redemption", severity: "critical", cause: redemptionEndsOn, ...dueOn(redemptionEndsOn) };
  } else if (status?.value === "expired") {
    yield { kind: "expired", severity: "critical", cause: status };
  } else if (status?.value === "missing") {
    if (!domain.moves.some(({ from }) => from === holding))
      yield { kind: "missing", severity: "critical", cause: status };
  } else if (domain.inPortfolio && domain.status !== "pending" && domain.deadline && autoRenew?.value === false) {
    const due = Date.parse(domain.deadline.value);
    if (!reached(due - NEAR)) return;
    const severity = reached(due - VERY_NEAR) ? "critical" : "warning";
    yield { kind: "deadline_near", severity, cause: autoRenew, openedAt: due - NEAR, ...dueOn(domain.deadline) };
  }
}

function* findingsOf(holding: HoldingState, domain: DomainState, reached: Reached): Generator<Finding> {
  const current = holding === domain.current;
  yield* orderProblems(holding, domain, reached);
  if (current) yield* lapseProblems(holding, domain, reached);
  if (isGone(holding.status)) return;
  const watched = current || holding.status === "unknown";
  const moving = domain.moves.some(({ from }) => from === holding);
  if (!moving && (watched || holding.leaving)) yield* leavingProblems(holding);
  if (watched) yield* upkeepProblems(holding, domain, reached);
}

/** What is open on a domain at `now`, and when time alone will next change that. */
export function deriveProblems(domain: DomainState, now: Date): { problems: OpenProblem[]; reviewAt: Date | null } {
  let review = Infinity;
  function reached(moment: number): boolean {
    if (moment > now.getTime()) review = Math.min(review, moment);
    return moment <= now.getTime();
  }
  // No event can come to close a problem of a deleted connection.
  const problems = domain.holdings
    .filter(({ detached }) => !detached)
    .flatMap((holding) =>
      [...findingsOf(holding, domain, reached)].map(({ cause, caseId, ...finding }) => ({
        ...finding,
        key: [finding.kind, holding.connectionId, caseId?.slice(0, 200) ?? ""].join(":"),
        connectionId: holding.connectionId || null,
        provider: holding.provider,
        eventId: cause.eventId,
        openedAt: finding.openedAt ?? cause.at,
      })),
    );
  return { problems, reviewAt: review === Infinity ? null : new Date(review) };
}

import {
  type DomainStatus,
  isGone,
  isHeld,
  NEXT_PERIOD,
  OPEN_VERIFICATION_STATES,
  type VerificationFacts,
} from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";
import { type Attempt, follows, type Observation, type Observations, type SortKey } from "./observations";

/** Lists call a domain active throughout a transfer, and some providers never report that one failed. */
const LONGEST_TRANSFER = 14 * DAY;

type Status = Observation<DomainStatus>;
type Case = Observation<VerificationFacts>;

export interface StatusReading {
  status?: Status;
  /** The status without a transfer out or a suspension for verification laid over it. */
  lasting?: Status;
  /** The start of a transfer out that is still under way. */
  leaving?: SortKey;
  /** Open verification cases, the most severe first. */
  cases: Case[];
}

function withStatus(status: DomainStatus, { at, tie, eventId }: SortKey): Status {
  return { at, tie, eventId, value: status };
}

/** The first of the pending steps that end `attempts`, leaving out any before `since`. */
export function pendingSince(attempts: readonly Observation<Attempt>[] = [], since?: SortKey): SortKey | undefined {
  const end = attempts.findIndex((step) => step.value.outcome !== "pending" || !follows(step, since));
  return (end < 0 ? attempts : attempts.slice(0, end)).at(-1);
}

function leavingSince({ transferOut, status: statuses, arrived }: Observations): SortKey | undefined {
  const [latest, status] = [transferOut?.[0], statuses?.[0]];
  if (!latest) return undefined;
  if (status && follows(status, latest)) {
    if (isGone(status.value) || (status.value === "active" && status.at - latest.at > LONGEST_TRANSFER))
      return undefined;
  }
  return pendingSince(transferOut, arrived?.[0]);
}

/** An answer that names no case settles them all. A case with no name ends with any later word of a named one. */
function openCases({ verification: all = [] }: Observations): Case[] {
  const severity = ({ value }: Case): number => OPEN_VERIFICATION_STATES.indexOf(value.state);
  return [...new Set(all.map(({ value }) => value.caseId))]
    .flatMap((caseId) => {
      const end = all.find((step) =>
        caseId
          ? severity(step) < 0 && (step.value.caseId ?? caseId) === caseId
          : severity(step) < 0 || step.value.caseId !== undefined,
      );
      const steps = all.filter((step) => step.value.caseId === caseId && follows(step, end));
      const deadlines = steps.find(({ value }) => value.deadlines)?.value.deadlines;
      return steps[0] ? [{ ...steps[0], value: { ...steps[0].value, ...(deadlines && { deadlines }) } }] : [];
    })
    .sort((a, b) => severity(a) - severity(b));
}

/** A departure explains why a list lacks the name, even when word of it arrives after the sync. */
function statedStatus({ status: [latest, before] = [] }: Observations): Status | undefined {
  const explained = latest?.value === "missing" && (before?.value === "transferred_out" || before?.value === "deleted");
  return explained ? before : latest;
}

function lastingStatus(observations: Observations): Status | undefined {
  const status = statedStatus(observations);
  const expiry = observations.expiresOn?.[0];
  const present = observations.present?.[0];
  const ordered = observations.ordered?.[0];
  // An expiry in the next period shows a renewal, unless the provider says "expired" later and says when.
  if (status?.value === "expired" && expiry && (follows(expiry, status) || status.version !== undefined)) {
    const renewed = expiry.eventId !== status.eventId && Date.parse(expiry.value) - status.at > NEXT_PERIOD;
    if (renewed) return withStatus("active", expiry);
  }
  if (status && isHeld(status.value)) return status;
  if (ordered && [status, present, observations.orderFailed?.[0]].every((other) => follows(ordered, other)))
    return withStatus("pending", ordered);
  const found = !status || (status.value === "missing" && follows(present, status));
  return present && found ? withStatus("active", present) : status;
}

/** The status of a domain at one provider. */
export function readStatus(observations: Observations): StatusReading {
  const lasting = lastingStatus(observations);
  const gone = lasting !== undefined && isGone(lasting.value);
  const cases = gone ? [] : openCases(observations);
  const leaving = leavingSince(observations);
  if (leaving && (!gone || follows(leaving, lasting)))
    return { status: withStatus("transferring_out", leaving), lasting, leaving, cases };
  const suspension = lasting?.value !== "expired" && cases.find(({ value }) => value.state === "suspended");
  return { status: suspension ? withStatus("suspended", suspension) : lasting, lasting, cases };
}

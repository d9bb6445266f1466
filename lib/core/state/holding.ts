import { DAY } from "@/lib/shared/text/dates";
import type { DomainStatus, VerificationFacts, VerificationState } from "@/lib/shared/model/domains";
import { type Attempt, follows, type Mark, type Marks, type Stamp, type Statement, withEvent } from "./observations";

/** What one connection has said about one domain. */
export interface Holding {
  /** Empty for what was stated with no connection. */
  connectionId: string;
  provider: string;
  /** Its connection was deleted. */
  detached: boolean;
  marks: Marks;
}

/** Each value with the event that last stated it. */
export interface Values {
  status?: Mark<DomainStatus>;
  registeredOn?: Mark<string>;
  expiresOn?: Mark<string>;
  renewBy?: Mark<string>;
  redemptionEndsOn?: Mark<string>;
  autoRenew?: Mark<boolean>;
  transferLock?: Mark<boolean>;
  nameservers?: Mark<string[]>;
  verification?: Mark<VerificationFacts>;
}

export interface HoldingState extends Holding {
  status: DomainStatus;
  values: Values;
  /** The start of a transfer out that is still under way. */
  leaving?: Stamp;
  /** Open verification cases, the gravest first. */
  cases: Mark<VerificationFacts>[];
}

const HELD: readonly DomainStatus[] = ["active", "expired", "suspended", "transferring_out"];
const GONE: readonly DomainStatus[] = ["transferred_out", "deleted", "missing"];
const OPEN_STATES: readonly VerificationState[] = ["suspended", "failed", "overdue", "bounced", "pending"];

/** Lists call a domain active throughout a transfer, and some providers never report that one failed. */
const LONGEST_TRANSFER = 14 * DAY;
/** A date this far beyond another belongs to the next registration period. */
export const NEXT_PERIOD = 180 * DAY;

export function isHeld(status: DomainStatus): boolean {
  return HELD.includes(status);
}

export function isGone(status: DomainStatus): boolean {
  return GONE.includes(status);
}

/** `holdings` with what `event` states. A holding that does not change stays the same object. */
export function foldEvent(holdings: readonly Holding[], event: Statement): readonly Holding[] {
  if (event.category === "test") return holdings;
  const connectionId = event.connectionId ?? "";
  const known = holdings.find((holding) => holding.connectionId === connectionId);
  const before = known?.marks ?? {};
  const marks = withEvent(before, event);
  // Reminders and the like come from Herald, and do not show that anyone holds the name.
  if (marks === before && (known || event.source === "herald")) return holdings;
  const provider = connectionId ? event.provider : "";
  const next = { connectionId, provider, detached: known?.detached ?? false, marks };
  return [...holdings.filter((holding) => holding !== known), next].sort((a, b) =>
    a.connectionId < b.connectionId ? -1 : 1,
  );
}

/** The first of the pending steps that end `attempts`, leaving out any before `since`. */
export function pendingSince(attempts: readonly Mark<Attempt>[] = [], since?: Stamp): Stamp | undefined {
  const end = attempts.findIndex((mark) => mark.value.outcome !== "pending" || !follows(mark, since));
  return (end < 0 ? attempts : attempts.slice(0, end)).at(-1);
}

function leavingSince(marks: Marks): Stamp | undefined {
  const latest = marks.transferOut?.[0];
  const status = marks.status?.[0];
  if (!latest) return undefined;
  if (status && follows(status, latest)) {
    if (isGone(status.value) || (status.value === "active" && status.at - latest.at > LONGEST_TRANSFER))
      return undefined;
  }
  return pendingSince(marks.transferOut, marks.arrived?.[0]);
}

/** An event that names no case speaks for all of them, and an answer to any case settles the unnamed one. */
function openCases(marks: Marks): Mark<VerificationFacts>[] {
  const all = marks.verification ?? [];
  const settled = all.filter(({ value }) => !OPEN_STATES.includes(value.state));
  return [...new Set(all.map(({ value }) => value.caseId))]
    .flatMap((caseId) => {
      const end = settled.find(({ value }) => !caseId || !value.caseId || value.caseId === caseId);
      const run = all.filter((mark) => mark.value.caseId === caseId && follows(mark, end));
      const deadlines = run.find(({ value }) => value.deadlines)?.value.deadlines;
      return run[0] ? [{ ...run[0], value: { ...run[0].value, ...(deadlines && { deadlines }) } }] : [];
    })
    .sort((a, b) => OPEN_STATES.indexOf(a.value.state) - OPEN_STATES.indexOf(b.value.state));
}

function as(status: DomainStatus, { at, tie, eventId }: Stamp): Mark<DomainStatus> {
  return { at, tie, eventId, value: status };
}

/** A departure explains why a list lacks the name, even when word of it arrives after the sync. */
function statedStatus({ status: [latest, before] = [] }: Marks): Mark<DomainStatus> | undefined {
  const explained = latest?.value === "missing" && (before?.value === "transferred_out" || before?.value === "deleted");
  return explained ? before : latest;
}

function lastingStatus(marks: Marks): Mark<DomainStatus> | undefined {
  const status = statedStatus(marks);
  const expiry = marks.expiresOn?.[0];
  const present = marks.present?.[0];
  const ordered = marks.ordered?.[0];
  if (status?.value === "expired" && expiry && follows(expiry, status)) {
    if (Date.parse(expiry.value) - status.at > NEXT_PERIOD) return as("active", expiry);
  }
  if (status && isHeld(status.value)) return status;
  if (ordered && [status, present, marks.orderFailed?.[0]].every((other) => follows(ordered, other))) {
    return as("pending", ordered);
  }
  const found = !status || (status.value === "missing" && follows(present, status));
  return present && found ? as("active", present) : status;
}

export function readHolding(holding: Holding): HoldingState {
  const { marks } = holding;
  const lasting = lastingStatus(marks);
  const gone = lasting !== undefined && isGone(lasting.value);
  const leaving = leavingSince(marks);
  const cases = gone ? [] : openCases(marks);
  const suspension = cases.find(({ value }) => value.state === "suspended");
  let status = lasting;
  if (suspension && lasting?.value !== "expired") status = as("suspended", suspension);
  if (leaving && (!gone || follows(leaving, lasting))) status = as("transferring_out", leaving);

  const expiresOn = marks.expiresOn?.[0];
  const renewBy = marks.renewBy?.[0];
  const outdated =
    expiresOn &&
    renewBy &&
    follows(expiresOn, renewBy) &&
    Date.parse(expiresOn.value) - Date.parse(renewBy.value) > NEXT_PERIOD;
  const redemption = marks.redemptionEndsOn?.[0];
  const redeemable =
    !lasting || lasting.value === "expired" || lasting.value === "deleted" || lasting.value === "missing";
  const currentPeriod =
    redemption && (!expiresOn || !follows(expiresOn, redemption) || expiresOn.value <= redemption.value);
  return {
    ...holding,
    status: status?.value ?? "unknown",
    leaving: status?.value === "transferring_out" ? leaving : undefined,
    cases,
    values: {
      status,
      registeredOn: marks.registeredOn?.[0],
      expiresOn,
      renewBy: outdated ? undefined : renewBy,
      redemptionEndsOn: redeemable && currentPeriod ? redemption : undefined,
      autoRenew: marks.autoRenew?.[0],
      transferLock: marks.transferLock?.[0],
      nameservers: marks.nameservers?.[0],
      verification: cases[0] ?? (gone ? undefined : marks.verification?.[0]),
    },
  };
}

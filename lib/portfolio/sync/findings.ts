import type { HoldingState, Values } from "@/lib/core/state/holding";
import { follows, type Observation, type SortKey } from "@/lib/core/state/observations";
import { LIST_LAG } from "@/lib/core/state/superseded";
import {
  type DomainFacts,
  type DomainStatus,
  isHeld,
  OPEN_VERIFICATION_STATES,
  type VerificationFacts,
} from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";
import type { Finding } from "./wording";

// How one row of a provider's list differs from what that provider had said before.

/** Values whose change is news. Those in one group make one event. */
const NEWS = [["expiresOn", "renewBy"], ["nameservers"], ["transferLock"], ["autoRenew"]] as const;
const DETAILS = ["registeredOn", "redemptionEndsOn"] as const;
export const COMPARED: readonly (keyof Values)[] = [...NEWS.flat(), ...DETAILS];

function mayLagBehind(announced: (SortKey & { listed?: true }) | undefined, at: Date): boolean {
  return announced !== undefined && !announced.listed && at.getTime() - announced.at < LIST_LAG;
}

function statusByDate(expiresOn: string | undefined, at: Date): DomainStatus {
  return expiresOn && Date.parse(expiresOn) + 2 * DAY < at.getTime() ? "expired" : "active";
}

/** The status that the list gives or, where it has no such column, that being on it implies. */
export function listedStatus(listed: DomainFacts, known: HoldingState, at: Date): DomainStatus | undefined {
  const { status, expiresOn } = listed;
  // A domain that is already here can only be transferred out.
  if (listed.transferPending && isHeld(known.status))
    return mayLagBehind(known.observations.arrived?.[0], at) ? undefined : "transferring_out";
  // Some lists call a domain deleted when it has been transferred away.
  if (status === "deleted" && known.leaving && !listed.redemptionEndsOn) return "transferred_out";
  if (!status && !expiresOn) return known.status === "missing" ? "active" : undefined;
  const shown = status ?? statusByDate(expiresOn, at);
  if (shown !== "active") return shown;
  // Lists are slow to call a domain expired, and one with no status cannot show that a hold was lifted.
  if (known.status === "expired" && expiresOn && Date.parse(expiresOn) < at.getTime() + DAY) return undefined;
  return known.status === "suspended" && !status ? undefined : shown;
}

/** Lists and events can state one moment in different time zones, which puts its date a day apart. */
function isSame(known: Observation<unknown> | undefined, listed: unknown): boolean {
  if (!known) return false;
  if (String(known.value) === String(listed)) return true;
  return (
    typeof listed === "string" && !known.listed && Math.abs(Date.parse(String(known.value)) - Date.parse(listed)) <= DAY
  );
}

function* valueFindings(listed: DomainFacts, { values }: HoldingState): Generator<Finding> {
  const differs = (field: (typeof NEWS)[number][number] | (typeof DETAILS)[number]): boolean =>
    listed[field] !== undefined && !isSame(values[field], listed[field]);
  const learned: DomainFacts = {};
  for (const fields of NEWS) {
    const changed: DomainFacts = {};
    for (const field of fields)
      if (differs(field)) Object.assign(values[field] ? changed : learned, { [field]: listed[field] });
    if (Object.keys(changed).length > 0) yield { kind: fields[0], facts: changed };
  }
  for (const field of DETAILS) if (differs(field)) learned[field] = listed[field];
  if (Object.keys(learned).length > 0) yield { kind: "learned", facts: learned };
}

function* verificationFindings(verification: VerificationFacts, { cases }: HoldingState, at: Date): Generator<Finding> {
  const finding: Finding = { kind: "verification", facts: { verification } };
  if (!OPEN_VERIFICATION_STATES.includes(verification.state)) {
    if (cases.length > 0 && !cases.some((open) => mayLagBehind(open, at))) yield finding;
    // Events say more about a case than a list does, so the list speaks only where they have not.
  } else if (cases.every(({ listed }) => listed)) yield finding;
}

function statusKind(status: DomainStatus, known: HoldingState): Finding["kind"] {
  if (known.status === "missing" && status !== "deleted") return "returned";
  if (known.status === "unknown" && status === "active") return "learned";
  // Only a list that showed a transfer can show that it has ended; the others never mention one.
  const calledOff = known.leaving && known.observations.transferOut?.[0]?.listed && status === "active";
  return calledOff ? "transfer_ended" : "status";
}

/** A list that has shown a departure is not lagging behind it when it shows the domain again. */
function mayNotShowDeparture({ values }: HoldingState, at: Date): boolean {
  const shown = values.redemptionEndsOn?.listed && follows(values.redemptionEndsOn, values.status);
  return !shown && mayLagBehind(values.status, at);
}

export function* findingsOf(listed: DomainFacts, known: HoldingState, at: Date): Generator<Finding> {
  const { status, redemptionEndsOn, verification } = listed;
  if (known.status === "transferred_out" || known.status === "deleted") {
    if (status !== "active" || mayNotShowDeparture(known, at)) {
      if (known.status === "deleted") yield* valueFindings({ redemptionEndsOn }, known);
      return;
    }
    yield { kind: "returned", facts: { status } };
  } else if (status && status !== known.status) {
    yield { kind: statusKind(status, known), facts: { status, ...(redemptionEndsOn && { redemptionEndsOn }) } };
    if (status === "deleted" || status === "transferred_out") return;
  }
  yield* valueFindings(listed, known);
  if (verification) yield* verificationFindings(verification, known, at);
}

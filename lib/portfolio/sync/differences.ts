import type { DomainFacts, DomainStatus } from "@/lib/shared/model/domains";
import { type Holding, type HoldingState, isHeld, readHolding, type Values } from "@/lib/core/state/holding";
import { type Mark, soundFacts, withEvent } from "@/lib/core/state/observations";
import { DAY } from "@/lib/shared/text/dates";
import { describe, type Difference, type Finding } from "./wording";

/** One name: what the list says of it, and what its connection had said before. */
export interface Comparison {
  name: string;
  /** Null where the list does not have it. */
  listed: DomainFacts | null;
  holding: Holding | null;
  /** The facts stated by events that arrived during the sync. On these the list may be out of date. */
  overtaken: string[];
}

/** A list may go on showing a domain for a while after it has left. */
const LIST_LAG = DAY;

const SUBJECTS = [
  ["expiresOn", "renewBy"],
  ["nameservers"],
  ["transferLock"],
  ["autoRenew"],
  ["registeredOn"],
] as const satisfies (keyof Values)[][];

/** A name that was only ordered or mentioned was never on the list, so it cannot go missing from it. */
export function belongsOnList({ status, marks }: HoldingState): boolean {
  return isHeld(status) || (status === "unknown" && marks.expiresOn !== undefined && !marks.orderFailed);
}

function statusByDate(expiresOn: string | undefined, at: Date): DomainStatus {
  return expiresOn && Date.parse(expiresOn) + 2 * DAY < at.getTime() ? "expired" : "active";
}

/** The status that the list gives or, where it has no such column, that being on it implies. */
function listedStatus({ status, expiresOn }: DomainFacts, known: HoldingState, at: Date): DomainStatus | undefined {
  if (!status && !expiresOn) return known.status === "missing" ? "active" : undefined;
  const shown = status ?? statusByDate(expiresOn, at);
  if (shown !== "active") return shown;
  // Lists are slow to call a domain expired, and one with no status cannot show that a hold was lifted.
  if (known.status === "expired" && expiresOn && Date.parse(expiresOn) < at.getTime() + DAY) return undefined;
  return known.status === "suspended" && !status ? undefined : shown;
}

/** Lists and events can state one moment in different time zones, which puts its date a day apart. */
function isSameDate(known: Mark<unknown>, listed: unknown): boolean {
  return !known.listed && Math.abs(Date.parse(String(known.value)) - Date.parse(String(listed))) <= DAY;
}

function* valueFindings(listed: DomainFacts, { values }: HoldingState): Generator<Finding> {
  const learned: DomainFacts = {};
  for (const fields of SUBJECTS) {
    const changed: DomainFacts = {};
    for (const field of fields) {
      const [known, value] = [values[field], listed[field]];
      if (value === undefined || String(known?.value) === String(value)) continue;
      if (known && typeof value === "string" && isSameDate(known, value)) continue;
      Object.assign(known && field !== "registeredOn" ? changed : learned, { [field]: value });
    }
    if (fields[0] !== "registeredOn" && Object.keys(changed).length > 0) yield { kind: fields[0], facts: changed };
  }
  if (Object.keys(learned).length > 0) yield { kind: "learned", facts: learned };
}

function* findingsOf(listed: DomainFacts, known: HoldingState, at: Date): Generator<Finding> {
  const { status, ...values } = listed;
  const facts = { ...(status && { status }) };
  if (known.status === "transferred_out" || known.status === "deleted") {
    if (status !== "active" || at.getTime() - (known.values.status?.at ?? 0) < LIST_LAG) return;
    yield { kind: "returned", facts };
  } else if (status && status !== known.status) {
    // Only a list that showed a transfer can show that it has ended; the others never mention one.
    const calledOff = known.leaving && known.marks.transferOut?.[0]?.listed && status === "active";
    if (known.status === "missing") yield { kind: "returned", facts };
    else if (known.status === "unknown" && status === "active") yield { kind: "learned", facts };
    else yield { kind: calledOff ? "transfer_ended" : "status", facts };
  }
  yield* valueFindings(values, known);
}

function fingerprint(holding: Holding): string {
  const { status, values } = readHolding(holding);
  return JSON.stringify([status, SUBJECTS.flat().map((field) => values[field]?.value)]);
}

/** Drops what would change nothing, as where a later event says otherwise. Else every sync would record it again. */
function effective(differences: Difference[], holding: Holding, at: Date): Difference[] {
  const { connectionId, provider } = holding;
  let current = holding;
  return differences.filter((difference, index) => {
    const event = { ...difference, id: String(index), connectionId, provider, source: "sync", occurredAt: at } as const;
    const next = { ...current, marks: withEvent(current.marks, event) };
    const changes = fingerprint(next) !== fingerprint(current);
    if (changes) current = next;
    return changes;
  });
}

/** What a list read at `at` tells that events did not. */
export function differencesOf(
  { name, listed, holding, overtaken }: Comparison,
  provider: string,
  at: Date,
): Difference[] {
  const known = readHolding(holding ?? { connectionId: "", provider, detached: false, marks: {} });
  const worded = (finding: Finding): Difference => describe(finding, name, known);
  if (!listed) {
    if (overtaken.length > 0 || !belongsOnList(known)) return [];
    return effective([worded({ kind: "missing", facts: { status: "missing" } })], known, at);
  }
  const facts = soundFacts({ ...listed, status: listedStatus(listed, known, at) });
  if (!holding) return [worded({ kind: "found", facts })];
  // A status follows from the dates, so an event that gives a new expiry outdates that too.
  const outdated = overtaken.includes("expiresOn") ? [...overtaken, "status", "renewBy"] : overtaken;
  const fresh: DomainFacts = Object.fromEntries(Object.entries(facts).filter(([field]) => !outdated.includes(field)));
  return effective([...findingsOf(fresh, known, at)].map(worded), known, at);
}

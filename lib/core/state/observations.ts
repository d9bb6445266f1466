import type { DomainFacts, DomainStatus, Mention, VerificationFacts } from "@/lib/shared/model/domains";
import type { Outcome } from "@/lib/shared/model/events";

/** An event's place in a domain's history. */
export interface SortKey {
  /** Milliseconds since 1970, or `NO_TIME`. */
  at: number;
  /** Orders the events of one instant; see `tieBreakOf`. */
  tie: number;
  eventId: string;
}

/** The place of history that carries no time: before everything else, so that it outranks nothing. */
export const NO_TIME = 0;

/** What one event said about one subject. */
export interface Observation<Value> extends SortKey {
  value: Value;
  /** Read from a list or a file, so it shows how things stand and not that they changed. */
  listed?: true;
  /**
   * Set for a webhook that carries no time, whose `at` is only when it arrived. It is when the provider last changed
   * the record in it, or `NO_TIME` if the provider does not say.
   */
  version?: number;
}

/** One step of an order. */
export interface Attempt {
  outcome: Outcome;
  orderId?: string;
  /** For a failure: its summary, and the expiry that it stated. */
  summary?: string;
  expiresOn?: string;
}

/** The id of an order, or `true` where the provider gives none. */
export type OrderRef = string | true;

type PlainSubject =
  | "registeredOn"
  | "expiresOn"
  | "renewBy"
  | "redemptionEndsOn"
  | "autoRenew"
  | "transferLock"
  | "nameservers"
  | "zoneCheck"
  | "dispute"
  | "registrar"
  | "yearAdded";

export interface Subjects extends Required<Pick<DomainFacts, PlainSubject>> {
  /** The lasting status. Pending, transferring and suspended for verification are laid over it when it is read. */
  status: DomainStatus;
  /** A status in a webhook that carries no time. It may be a late retry, so it never undoes a departure. */
  undatedStatus: DomainStatus;
  /** The source has the domain, and does not say in what state. */
  present: true;
  /** A person took the name out of the portfolio. */
  removed: true;
  mention: Mention;
  /** A list shows that the name is only a copy from another registrar. */
  mirrored: true;
  ordered: OrderRef;
  orderFailed: OrderRef;
  orderWithdrawn: OrderRef;
  arrived: true;
  registration: Attempt;
  /** Renewals that succeeded or failed. */
  renewal: Attempt;
  /** Every step of every renewal order, drafts included. */
  renewalOrders: Attempt;
  restore: Attempt;
  transferIn: Attempt;
  transferOut: Attempt;
  nameserversChanged: true;
  registrantChanged: true;
  verification: VerificationFacts;
}

/**
 * The newest few observations on each subject, newest first. Events arrive late, twice and out of order. Keeping the
 * newest few of a set gives the same result however the set arrives, so a late event never needs history to be read again.
 */
export type Observations = { [Subject in keyof Subjects]?: Observation<Subjects[Subject]>[] };

type AnyObservations = Partial<Record<keyof Subjects, Observation<unknown>[]>>;

/** How many are kept, for subjects whose meaning depends on what came before. The others keep one. */
const DEPTH: Partial<Record<keyof Subjects, number>> = {
  status: 4,
  undatedStatus: 4,
  expiresOn: 3,
  autoRenew: 2,
  nameservers: 4,
  transferLock: 4,
  registrar: 3,
  ordered: 3,
  orderFailed: 3,
  orderWithdrawn: 3,
  registration: 4,
  renewal: 4,
  renewalOrders: 6,
  transferIn: 6,
  transferOut: 6,
};
const DEPTH_PER_CASE = 4;

export function compareKeys(a: SortKey, b: SortKey): number {
  return a.at - b.at || a.tie - b.tie || Number(a.eventId > b.eventId) - Number(a.eventId < b.eventId);
}

/** Whether `a` exists and comes after `b`, which need not exist. */
export function follows(a: SortKey | undefined, b: SortKey | undefined): boolean {
  return a !== undefined && (b === undefined || compareKeys(a, b) > 0);
}

export function newestFirst<Key extends SortKey>(keys: readonly (Key | undefined)[]): Key[] {
  return keys.filter((key) => key !== undefined).sort((a, b) => compareKeys(b, a));
}

/** Verification cases are counted apart, so that a busy one cannot push out another that is still open. */
function keepNewest(subject: keyof Subjects, all: Observation<unknown>[]): Observation<unknown>[] {
  const sorted = newestFirst(all).filter(({ eventId }, index, list) => eventId !== list[index - 1]?.eventId);
  if (subject !== "verification") return sorted.slice(0, DEPTH[subject] ?? 1);
  const counts = new Map<string | undefined, number>();
  return sorted.filter(({ value }) => {
    const { caseId } = value as VerificationFacts;
    const count = (counts.get(caseId) ?? 0) + 1;
    counts.set(caseId, count);
    return count <= DEPTH_PER_CASE;
  });
}

export function mergeObservations(known: Observations, added: Observations): Observations {
  const merged: AnyObservations = { ...known };
  for (const [subject, more] of Object.entries(added) as [keyof Subjects, Observation<unknown>[]][])
    merged[subject] = keepNewest(subject, [...more, ...(merged[subject] ?? [])]);
  return merged as Observations;
}

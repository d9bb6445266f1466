import { validFacts } from "@/lib/core/state/facts";
import { foldEvent, type Holding, type HoldingState, readHolding, withInherited } from "@/lib/core/state/holding";
import { isGone, isHeld } from "@/lib/shared/model/domains";
import type { DomainFacts } from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";
import { COMPARED, findingsOf, listedStatus } from "./findings";
import { describe, type Difference, type Finding } from "./wording";

/** One name: what a list says of it, and what was known before. */
export interface Comparison {
  name: string;
  /** Null where the list does not have it. */
  listed: DomainFacts | null;
  /** Of every source. */
  holdings: readonly Holding[];
  /** The facts stated by events that arrived during the sync. On these the list may be out of date. */
  overtaken: string[];
}

export interface Listing {
  connectionId: string;
  provider: string;
  /** When the reading of the list began. */
  at: Date;
}

/** How far apart the order for a transfer and word of it from the losing provider may be. */
const ORDER_LEAD = 3 * DAY;
/** A registry may not be read for this long, so it shows a transfer that much later. */
const BETWEEN_CHECKS = 7 * DAY;

/** A name that was only ordered or mentioned was never on the list, so it cannot go missing from it. */
function belongsOnList({ status, observations }: HoldingState): boolean {
  return isHeld(status) || (status === "unknown" && !!observations.expiresOn && !observations.orderFailed?.length);
}

/** A row that only mentions a name shows that the registration is not, or is no longer, with this provider. */
function mentionFindings(listed: DomainFacts, known: HoldingState, all: readonly Holding[]): Finding[] {
  const facts = { mention: listed.mention };
  if (known.rank === "mention" || known.status === "pending" || isGone(known.status)) return [];
  if (!belongsOnList(known)) return [{ kind: "learned", facts }];
  const announced = known.observations.arrived ?? known.observations.status?.find((status) => !status.listed);
  if (listed.mention !== "mirror" || announced) return [{ kind: "unregistered", facts: { status: "missing" } }];
  // Only lists ever said that it was here, so it may always have been a mirror.
  const heldElsewhere = all
    .map(readHolding)
    .some(
      ({ rank, connectionId, status }) => rank === "provider" && connectionId !== known.connectionId && isHeld(status),
    );
  return [{ kind: heldElsewhere ? "learned" : "mirrored", facts }];
}

/** Whether a row's order is the other half of a transfer out, of which no event has told. */
function isIncoming({ orderedAt }: DomainFacts, known: HoldingState, all: readonly Holding[]): boolean {
  if (!orderedAt || known.status !== "unknown") return false;
  const ordered = Date.parse(orderedAt);
  if ((known.observations.transferIn?.[0]?.at ?? 0) >= ordered - ORDER_LEAD) return false;
  return all.map(readHolding).some(({ rank, leaving }) => {
    const seenBy = ordered + (rank === "registry" ? BETWEEN_CHECKS : ORDER_LEAD);
    return leaving && leaving.at >= ordered - ORDER_LEAD && leaving.at <= seenBy;
  });
}

function fingerprint(holding: Holding): string {
  const { rank, status, values, cases } = readHolding(holding);
  return JSON.stringify([rank, status, COMPARED.map((field) => values[field]?.value), cases.map(({ value }) => value)]);
}

/** Drops what would change nothing, as where a later event says otherwise. Else every sync would record it again. */
function effective(differences: Difference[], holding: Holding, { connectionId, provider, at }: Listing): Difference[] {
  let current = holding;
  return differences.filter((difference, index) => {
    const event = { ...difference, id: String(index), connectionId, provider, source: "sync", occurredAt: at } as const;
    const [next = current] = foldEvent([current], event);
    const changes = fingerprint(next) !== fingerprint(current);
    if (changes) current = next;
    return changes;
  });
}

/** What a list tells that events did not. */
export function differencesOf({ name, listed, holdings, overtaken }: Comparison, listing: Listing): Difference[] {
  const { connectionId, provider, at } = listing;
  const own = holdings.find((holding) => holding.connectionId === connectionId);
  const holding = withInherited(own ?? { connectionId, provider, detached: false, observations: {} }, holdings);
  const known = readHolding(holding);
  const worded = (finding: Finding): Difference => describe(finding, name, known);

  if (!listed || listed.mention) {
    if (overtaken.length > 0) return [];
    if (listed && isIncoming(listed, known, holdings))
      return [worded({ kind: "incoming", facts: { mention: listed.mention } })];
    if (!own) return [];
    const missing: Finding[] = belongsOnList(known) ? [{ kind: "missing", facts: { status: "missing" } }] : [];
    return effective((listed ? mentionFindings(listed, known, holdings) : missing).map(worded), holding, listing);
  }

  const facts = validFacts({ ...listed, status: listedStatus(listed, known, at), transferPending: undefined });
  if (!own || known.rank === "mention") {
    // Some lists keep deleted domains for years.
    const lost = facts.status === "deleted" && (facts.redemptionEndsOn ?? "") < at.toISOString().slice(0, 10);
    if (lost) return [];
    const found = [worded({ kind: "found", facts })];
    return own ? effective(found, holding, listing) : found;
  }
  // A status follows from the dates, so an event that gives a new expiry outdates that too.
  const outdated = overtaken.includes("expiresOn") ? [...overtaken, "status", "renewBy"] : overtaken;
  const fresh: DomainFacts = Object.fromEntries(Object.entries(facts).filter(([field]) => !outdated.includes(field)));
  return effective([...findingsOf(fresh, known, at)].map(worded), holding, listing);
}

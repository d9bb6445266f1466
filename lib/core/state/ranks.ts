import { isGone, isHeld, NEXT_PERIOD } from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";
import type { Clock } from "./clock";
import type { HoldingState, Values } from "./holding";
import { follows, newestFirst, type Observation, type SortKey } from "./observations";

// Which source is believed, subject by subject:
//
//   provider   everything
//   registry   the registrar, holds, locks, name servers and deletion; the expiry where no provider speaks
//   file       names that no provider holds, and a renewal that the provider has no way to report
//   mention    nothing: a mirror, a hosted zone or a draft order only shows that the name came up

/** A provider counts as stating its dates for this long after its list was last read. */
export const LIST_IS_CURRENT = 7 * DAY;
/** Sources in different time zones can put one expiry a day or two apart. */
export const SAME_EXPIRY = 2 * DAY;

/** Whether the domain has lapsed at this provider, and can still be restored. */
export function isRestorable({ values }: HoldingState, clock: Clock): boolean {
  return values.redemptionEndsOn !== undefined && !clock.isPast(values.redemptionEndsOn.value);
}

function lastNamed({ observations, values }: HoldingState): SortKey | undefined {
  return observations.present?.[0] ?? values.expiresOn;
}

/** A file that names a domain after it has left every provider shows that it lives on elsewhere. */
function outlivesProviders(file: HoldingState, holdings: readonly HoldingState[], clock: Clock): boolean {
  const left = holdings.filter(({ status, detached }) => isGone(status) && !detached);
  return left.every((holding) => follows(lastNamed(file), holding.values.status) && !isRestorable(holding, clock));
}

/** From the weakest claim on a domain to the strongest. */
const CLAIMS = [
  "detached",
  "mention",
  "failed",
  "seen",
  "removed",
  "file",
  "dated",
  "left",
  "outlived",
  "pending",
  "held",
] as const;

function claimOf(holding: HoldingState, holdings: readonly HoldingState[], clock: Clock): (typeof CLAIMS)[number] {
  const { rank, status, observations } = holding;
  if (holding.detached) return "detached";
  if (rank === "mention") return "mention";
  if (rank === "file") {
    if (observations.removed) return "removed";
    const hasLeft = holdings.some((other) => isGone(other.status) && !other.detached);
    return hasLeft && outlivesProviders(holding, holdings, clock) ? "outlived" : "file";
  }
  if (isHeld(status)) return "held";
  if (status === "pending") return "pending";
  if (isGone(status)) return "left";
  if (observations.orderFailed?.length) return "failed";
  return observations.expiresOn ? "dated" : "seen";
}

/** When a holding last showed that the domain is there. A late "expired" from the old registrar does not. */
function claimedAt({ status, values, observations }: HoldingState): number {
  const arrived = observations.arrived?.[0]?.at ?? 0;
  if (isHeld(status) && status !== "active") return arrived;
  const anyWord = (): number =>
    Math.max(0, ...Object.values(observations).map((all: SortKey[] | undefined) => all?.[0]?.at ?? 0));
  return Math.max(arrived, values.status?.at ?? anyWord());
}

interface Claim {
  current?: HoldingState;
  inPortfolio: boolean;
}

/** Status and membership of the portfolio: the strongest claim decides, and among equals the latest. */
export function strongestClaim(holdings: readonly HoldingState[], clock: Clock): Claim {
  const [best] = holdings
    .map((holding) => ({ holding, claim: claimOf(holding, holdings, clock) }))
    .sort((a, b) => CLAIMS.indexOf(b.claim) - CLAIMS.indexOf(a.claim) || claimedAt(b.holding) - claimedAt(a.holding));
  if (!best) return { inPortfolio: false };
  const { holding, claim } = best;
  const inPortfolio =
    claim === "left"
      ? isRestorable(holding, clock)
      : claim !== "removed" && CLAIMS.indexOf(claim) > CLAIMS.indexOf("failed");
  return { current: holding, inPortfolio };
}

/** The registry speaks for a name that only a file has. It never brings a name into the portfolio. */
export function withRegistry(claim: Claim, registry: HoldingState | undefined, clock: Clock): Claim {
  if (claim.current?.rank !== "file" || !claim.inPortfolio || !registry?.values.status) return claim;
  const inPortfolio = !isGone(registry.status) || isRestorable(registry, clock);
  const addedAgain = !inPortfolio && follows(lastNamed(claim.current), registry.values.status);
  return addedAgain ? claim : { current: registry, inPortfolio };
}

/** Whether the holder is still being read, and so still stands by its date against a file's. */
function keepsStating(current: HoldingState, stated: Observation<string>, file: SortKey, clock: Clock): boolean {
  if (current.rank === "registry") {
    // Once a registry has added its year, only the owner's records can say that it was paid for.
    const added = current.observations.yearAdded?.[0];
    return stated === current.values.expiresOn && !(added?.value && follows(file, added));
  }
  const syncedAt = clock.context.syncedAt.get(current.connectionId) ?? (stated.listed ? stated.at : undefined);
  return current.rank === "provider" && syncedAt !== undefined && file.at - syncedAt < LIST_IS_CURRENT;
}

export interface RankedValues {
  values: Values;
  /** A later expiry from a file, which the provider's list contradicts. */
  conflictingExpiry?: Observation<string>;
}

/** Dates: the current holder's. One that has stated none inherits them, as they belong to the name. */
export function rankedValues(current: HoldingState, holdings: readonly HoldingState[], clock: Clock): RankedValues {
  const inherited = (field: "registeredOn" | "expiresOn"): Observation<string> | undefined =>
    newestFirst(holdings.map((holding) => holding.values[field]))[0];
  const values = { ...current.values };
  values.registeredOn ??= inherited("registeredOn");
  if (!values.renewBy) values.expiresOn ??= inherited("expiresOn");

  const stated = values.expiresOn ?? values.renewBy;
  const file = holdings.find(({ rank }) => rank === "file")?.values;
  // A registry cannot see whether auto-renew is on, nor that the registrar wants this period's renewal early.
  if (current.rank === "registry") {
    values.autoRenew = file?.autoRenew;
    const { renewBy } = file ?? {};
    if (renewBy && stated && Date.parse(stated.value) - Date.parse(renewBy.value) <= NEXT_PERIOD)
      values.renewBy = renewBy;
  }
  const imported = file?.expiresOn;
  // A file that is older than the provider's word, or gives an earlier date, is only out of date.
  if (!stated || !imported || !follows(imported, stated) || imported.value <= stated.value) return { values };
  if (keepsStating(current, stated, imported, clock)) {
    const gap = Date.parse(imported.value) - Date.parse(stated.value);
    return { values, conflictingExpiry: gap > (values.expiresOn ? SAME_EXPIRY : NEXT_PERIOD) ? imported : undefined };
  }
  // With no list to read, a file is the only way to hear of a renewal that was never announced.
  const renewBy = values.renewBy && Date.parse(imported.value) - Date.parse(values.renewBy.value) <= NEXT_PERIOD;
  return { values: { ...values, expiresOn: imported, renewBy: renewBy ? values.renewBy : undefined } };
}

import type { DomainStatus } from "@/lib/shared/model/domains";
import type { Clock } from "./clock";
import { type Holding, type HoldingState, readHolding, withInherited } from "./holding";
import { type Move, movesAmong } from "./moves";
import type { Observation } from "./observations";
import { type RankedValues, rankedValues, strongestClaim, withRegistry } from "./ranks";

/** A domain across all of a workspace's sources. */
export interface DomainState extends RankedValues {
  /** In the order of the holdings that they were read from. */
  holdings: HoldingState[];
  /** Where it is held now, or was held last. */
  current?: HoldingState;
  /** The second witness, where registry checks are on and have read the domain. */
  registry?: HoldingState;
  status: DomainStatus;
  /** The earlier of its expiry and its provider's renewal date. */
  deadline?: Observation<string>;
  inPortfolio: boolean;
  moves: Move[];
}

export function readHoldings(stored: readonly Holding[]): HoldingState[] {
  return stored.map((holding) => readHolding(withInherited(holding, stored)));
}

export function readDomain(stored: readonly Holding[], clock: Clock): DomainState {
  const holdings = readHoldings(stored);
  const moves = movesAmong(holdings);
  const claimants = holdings.filter(
    (holding) => holding.rank !== "registry" && !moves.some(({ from, done }) => done && from === holding),
  );
  const registry = clock.context.registryChecks ? holdings.find(({ rank }) => rank === "registry") : undefined;
  const { current, inPortfolio } = withRegistry(strongestClaim(claimants, clock), registry, clock);
  if (!current) return { holdings, status: "unknown", values: {}, inPortfolio, moves };
  const ranked = rankedValues(current, holdings, clock);
  const { expiresOn, renewBy } = ranked.values;
  const deadline = renewBy && (!expiresOn || renewBy.value < expiresOn.value) ? renewBy : expiresOn;
  return { ...ranked, holdings, current, registry, status: current.status, deadline, inPortfolio, moves };
}

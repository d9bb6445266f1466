import { lifecycleOf } from "@/lib/providers/registry";
import {
  type DomainStatus,
  isGone,
  NEXT_PERIOD,
  type Registrar,
  type VerificationFacts,
} from "@/lib/shared/model/domains";
import { follows, mergeObservations, type Observation, type Observations } from "./observations";
import { observationsOf, type Statement } from "./statement";
import { readStatus, type StatusReading } from "./status";
import { standingEntries, withoutSuperseded } from "./superseded";

/** Stands for the connection in the holding of files, and of what people enter. */
export const NO_CONNECTION = "";
/** Stands for the connection in the stored holding of the registry. */
export const REGISTRY = "registry";

/** What one source has said about one domain. */
export interface Holding {
  connectionId: string;
  provider: string;
  /** Its connection was deleted. */
  detached: boolean;
  observations: Observations;
}

/** Each value with the event that last stated it. */
export interface Values {
  status?: Observation<DomainStatus>;
  registeredOn?: Observation<string>;
  expiresOn?: Observation<string>;
  renewBy?: Observation<string>;
  redemptionEndsOn?: Observation<string>;
  autoRenew?: Observation<boolean>;
  transferLock?: Observation<boolean>;
  nameservers?: Observation<string[]>;
  verification?: Observation<VerificationFacts>;
  registrar?: Observation<Registrar>;
}

/** What kind of source a holding is. `ranks.ts` says what each is believed about. */
export type Rank = "provider" | "registry" | "file" | "mention";

export interface HoldingState extends Holding, Pick<StatusReading, "leaving" | "cases"> {
  rank: Rank;
  status: DomainStatus;
  values: Values;
}

/** `holdings` with what `event` states. A holding that does not change stays the same object. */
export function foldEvent(holdings: readonly Holding[], event: Statement): readonly Holding[] {
  if (event.category === "test") return holdings;
  // A registry's event belongs to the domain's connection, for its toggles, but is not that provider's word.
  const connectionId = event.source === "registry" ? REGISTRY : (event.connectionId ?? NO_CONNECTION);
  const known = holdings.find((holding) => holding.connectionId === connectionId);
  const stated = observationsOf(event);
  // Reminders and the like come from Herald, and do not show that anyone holds the name.
  if (Object.keys(stated).length === 0 && (known || event.source === "herald")) return holdings;
  const next: Holding = {
    connectionId,
    provider: connectionId === event.connectionId ? event.provider : "",
    detached: known?.detached ?? false,
    observations: mergeObservations(known?.observations ?? {}, stated),
  };
  return [...holdings.filter((holding) => holding !== known), next].sort((a, b) =>
    a.connectionId < b.connectionId ? -1 : 1,
  );
}

/** A connection takes over what a deleted one had said at the same provider, as it is likely the same account. */
export function withInherited(holding: Holding, all: readonly Holding[]): Holding {
  const earlier = all.filter(({ detached, provider }) => detached && provider === holding.provider);
  if (holding.detached || earlier.length === 0) return holding;
  const observations = earlier.map((other) => other.observations).reduce(mergeObservations, holding.observations);
  return { ...holding, observations };
}

/** Of an expiry and a renewal date that contradict each other, the one that was left behind is dropped. */
function renewalDates(observations: Observations): Pick<Values, "expiresOn" | "renewBy"> {
  const [expiresOn, renewBy] = [observations.expiresOn?.[0], observations.renewBy?.[0]];
  if (!expiresOn || !renewBy) return { expiresOn, renewBy };
  const gap = Date.parse(expiresOn.value) - Date.parse(renewBy.value);
  if (follows(expiresOn, renewBy)) return gap > NEXT_PERIOD ? { expiresOn } : { expiresOn, renewBy };
  return gap < -NEXT_PERIOD ? { renewBy } : { expiresOn, renewBy };
}

function redemptionEnd(observations: Observations, lasting: DomainStatus | undefined): Values["redemptionEndsOn"] {
  const [end, expiry] = [observations.redemptionEndsOn?.[0], observations.expiresOn?.[0]];
  const lapsed = !lasting || lasting === "expired" || lasting === "deleted" || lasting === "missing";
  const renewedSince = end && expiry && follows(expiry, end) && expiry.value > end.value;
  return lapsed && !renewedSince ? end : undefined;
}

function rankOf({ connectionId }: Holding, observations: Observations, status: Values["status"]): Rank {
  if (connectionId === NO_CONNECTION) return "file";
  if (connectionId === REGISTRY) return "registry";
  const stated = status ?? observations.expiresOn?.[0];
  return (stated ? follows(observations.mirrored?.[0], stated) : observations.mention) ? "mention" : "provider";
}

export function readHolding(holding: Holding): HoldingState {
  const observations =
    holding.connectionId === NO_CONNECTION
      ? standingEntries(holding.observations)
      : withoutSuperseded(holding.observations, lifecycleOf(holding.provider));
  const { status, lasting, leaving, cases } = readStatus(observations);
  const rank = rankOf(holding, observations, status);
  // What lists said of a name before it proved to be a mirror was about another registrar.
  if (rank === "mention" && observations.mirrored)
    return { ...holding, observations: {}, rank, status: "unknown", cases: [], values: {} };
  const gone = lasting !== undefined && isGone(lasting.value);
  // A file shows that a name is watched. Without a status of its own, that does not make it active.
  const believed = rank === "file" && !observations.status ? undefined : status;
  return {
    ...holding,
    connectionId: rank === "registry" ? NO_CONNECTION : holding.connectionId,
    observations,
    rank,
    status: believed?.value ?? "unknown",
    leaving,
    cases,
    values: {
      status: believed,
      registeredOn: observations.registeredOn?.[0],
      ...renewalDates(observations),
      redemptionEndsOn: redemptionEnd(observations, lasting?.value),
      autoRenew: observations.autoRenew?.[0],
      transferLock: observations.transferLock?.[0],
      nameservers: observations.nameservers?.[0],
      registrar: observations.registrar?.[0],
      verification: cases[0] ?? (gone ? undefined : observations.verification?.[0]),
    },
  };
}

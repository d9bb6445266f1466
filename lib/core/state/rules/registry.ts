import { type DomainStatus, NEXT_PERIOD } from "@/lib/shared/model/domains";
import { ESTIMATE } from "@/lib/shared/model/problems";
import { DAY } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import type { Clock } from "../clock";
import type { HoldingState } from "../holding";
import { isOwnTransfer, MOVE_WINDOW } from "../moves";
import { follows, newestFirst, type Observation, type SortKey } from "../observations";
import { isRestorable, SAME_EXPIRY } from "../ranks";
import type { DomainState } from "../state";
import { dueOn, type Finding, type Rule } from "./finding";

// What the registry shows, as far as the provider has not explained it.

/** By then both sides have been read again, as no domain waits longer than a week for its check. */
const LASTING = 8 * DAY;

function providerOf({ current }: DomainState): HoldingState | undefined {
  return current?.rank === "provider" ? current : undefined;
}

/**
 * Whether the provider has lifted its own suspension or deletion since the registry showed it. That is believed only
 * until the registry has been read again: what it still shows then is no longer old news.
 */
function isLifted(provider: HoldingState, shown: Observation<DomainStatus>, clock: Clock): boolean {
  const { status = [], verification: [step] = [] } = provider.observations;
  const [lifted] = newestFirst<SortKey>([
    // Several events can report one renewal. The first of them counts.
    status[status.findIndex(({ value }) => value !== "active") - 1],
    shown.value === "suspended" && step?.value.state === "verified" ? step : undefined,
  ]);
  return lifted !== undefined && follows(lifted, shown) && !clock.reached(lifted.at + LASTING);
}

/** A hold, unless the provider gave its reason first or has just lifted it. */
export function unexplainedHold(domain: DomainState, clock: Clock): SortKey | undefined {
  const hold = domain.registry?.observations.status?.[0];
  if (hold?.value !== "suspended") return undefined;
  const provider = providerOf(domain);
  const stated = provider?.values.status;
  if (!provider || !stated) return hold;
  const explained =
    stated.value === "suspended" ? follows(hold, stated) : ["expired", "deleted"].includes(stated.value);
  return explained || isLifted(provider, hold, clock) ? undefined : hold;
}

/** A pending transfer, unless it leads to one of the workspace's connections or the provider has since reported its end. */
export function unexplainedTransfer(holding: HoldingState, { registry, holdings }: DomainState): SortKey | undefined {
  const leaving = registry?.leaving;
  if (!leaving || isOwnTransfer(holdings, leaving.at, true)) return undefined;
  return holding !== registry && follows(holding.observations.transferOut?.[0], leaving) ? undefined : leaving;
}

/** The registry's expiry, where it has differed from the provider's for long enough. */
export function registryConflict(
  holding: HoldingState,
  { registry }: DomainState,
  clock: Clock,
): Observation<string> | undefined {
  const [theirs, own] = [registry?.values.expiresOn, holding.values.expiresOn];
  if (!theirs || !own || holding.rank !== "provider" || registry?.observations.yearAdded?.[0]?.value) return undefined;
  const gap = Date.parse(own.value) - Date.parse(theirs.value);
  if (Math.abs(gap) <= SAME_EXPIRY) return undefined;
  // Some registrars take payment early, and renew at the registry only when the old date comes.
  const since = gap > NEXT_PERIOD ? clock.startOf(theirs.value) : 0;
  return clock.reached(Math.max(since, theirs.at, own.at) + LASTING) ? theirs : undefined;
}

function changeOfHands({ observations }: HoldingState): Pick<Finding, "cause" | "detail"> | undefined {
  const registered = observations.registeredOn?.[0];
  const [now, before, earlier] = observations.registrar ?? [];
  if (registered && !registered.listed && !follows(now, registered))
    return { cause: registered, detail: `It was deleted, and registered again on ${formatDay(registered.value)}` };
  if (!now || now.listed || !before) return undefined;
  const cameBack = now.value.key === earlier?.value.key && !before.listed && now.at - before.at < MOVE_WINDOW;
  return cameBack ? undefined : { cause: now, detail: `From ${before.value.name} to ${now.value.name}` };
}

/** Holds, changes of registrar, and deletions that the provider has not reported. */
export const registryRule: Rule = function* (holding, domain, clock) {
  const { registry } = domain;
  if (!registry || holding !== domain.current || !domain.inPortfolio) return;

  const hold = unexplainedHold(domain, clock);
  if (hold) yield { kind: "registry_hold", severity: "critical", cause: hold };

  // Nothing will ever say that the change was wanted, so it ends by itself.
  const change = changeOfHands(registry);
  if (change && !isOwnTransfer(domain.holdings, change.cause.at) && !clock.reached(change.cause.at + MOVE_WINDOW))
    yield { kind: "registrar_changed", severity: "critical", ...change };

  const { status, redemptionEndsOn: end } = registry.values;
  if (holding.rank !== "provider" || status?.value !== "deleted" || domain.values.redemptionEndsOn) return;
  if (holding.status === "pending" || follows(holding.observations.arrived?.[0], status)) return;
  if (isLifted(holding, status, clock)) return;
  if (end && isRestorable(registry, clock))
    yield { kind: "redemption", severity: "critical", cause: status, ...dueOn(end.value), dueKind: ESTIMATE };
  else yield { kind: "registry_deleted", severity: "critical", cause: status };
};

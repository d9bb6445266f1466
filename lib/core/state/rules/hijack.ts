import { HOUR } from "@/lib/shared/text/dates";
import type { HoldingState } from "../holding";
import { compareKeys, follows, NO_TIME, type Observation, type SortKey } from "../observations";

const WINDOW = 72 * HOUR;
/** Registrars announce a new domain's first name servers as a change. */
const SETTLING_IN = HOUR;

interface Sign extends SortKey {
  group: "lock" | "control" | "transfer";
  words: string;
}

/** The observation that brought the present value, unless that value is merely the first one seen in a list. */
function lastChange<Value>(all: readonly Observation<Value>[] = []): { key: SortKey; earlier: string[] } | undefined {
  const texts = all.map(({ value }) => String(value));
  const index = texts.findIndex((text) => text !== texts[0]);
  const key = index < 0 ? all.findLast(({ listed }) => !listed) : all[index - 1];
  return key && { key, earlier: index < 0 ? [] : texts.slice(index) };
}

function nameserverChange({ observations }: HoldingState): SortKey | undefined {
  const { nameservers, nameserversChanged, arrived } = observations;
  const change = lastChange(nameservers);
  const unspecified = nameserversChanged?.[0];
  const putBack = change?.earlier.includes(String(nameservers?.[0]?.value));
  const key = follows(unspecified, change?.key) ? unspecified : putBack ? undefined : change?.key;
  const first = key === unspecified || change?.earlier.length === 0;
  return key && first && arrived?.[0] && key.at - arrived[0].at < SETTLING_IN ? undefined : key;
}

/** A change that a registry check announced, unless the provider has since said otherwise. */
function witnessed(subject: "transferLock" | "nameservers", own: HoldingState, registry?: HoldingState): boolean {
  const [seen, stated] = [registry?.values[subject], own.values[subject]];
  return !!seen && !seen.listed && !(follows(stated, seen) && String(stated?.value) !== String(seen.value));
}

function unlockedAt({ values, observations }: HoldingState): SortKey | undefined {
  return values.transferLock?.value === false ? lastChange(observations.transferLock)?.key : undefined;
}

/** Signs of different kinds that came close together and have not been undone, oldest first. */
export function signsOfHijack(holding: HoldingState, leaving?: SortKey, registry?: HoldingState): Sign[] {
  const { observations } = holding;
  const saw = (subject: Parameters<typeof witnessed>[0]): HoldingState[] => [
    ...(registry && witnessed(subject, holding, registry) ? [registry] : []),
    ...(holding.rank === "registry" ? [] : [holding]),
  ];
  const candidates: [SortKey | undefined, Sign["group"], string][] = [
    [saw("transferLock").map(unlockedAt).find(Boolean), "lock", "transfer lock removed"],
    [saw("nameservers").map(nameserverChange).find(Boolean), "control", "name servers changed"],
    [observations.registrantChanged?.[0], "control", "registrant changed"],
    [leaving, "transfer", "transfer out started"],
  ];
  const signs = candidates.flatMap(([key, group, words]) =>
    key && key.at !== NO_TIME && follows(key, observations.arrived?.[0]) ? [{ ...key, group, words }] : [],
  );
  return signs
    .filter((sign) => signs.some((other) => other.group !== sign.group && Math.abs(other.at - sign.at) <= WINDOW))
    .sort(compareKeys);
}

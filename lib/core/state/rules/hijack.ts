import { HOUR } from "@/lib/shared/text/dates";
import type { HoldingState } from "../holding";
import { compareKeys, follows, NO_TIME, type Observation, type Observations, type SortKey } from "../observations";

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

function nameserverChange({ nameservers, nameserversChanged, arrived }: Observations): SortKey | undefined {
  const change = lastChange(nameservers);
  const unspecified = nameserversChanged?.[0];
  const putBack = change?.earlier.includes(String(nameservers?.[0]?.value));
  const key = follows(unspecified, change?.key) ? unspecified : putBack ? undefined : change?.key;
  const first = key === unspecified || change?.earlier.length === 0;
  return key && first && arrived?.[0] && key.at - arrived[0].at < SETTLING_IN ? undefined : key;
}

/** Signs of different kinds that came close together and have not been undone, oldest first. */
export function signsOfHijack({ observations, leaving, values }: HoldingState): Sign[] {
  const unlocked = values.transferLock?.value === false ? lastChange(observations.transferLock)?.key : undefined;
  const candidates: [SortKey | undefined, Sign["group"], string][] = [
    [unlocked, "lock", "transfer lock removed"],
    [nameserverChange(observations), "control", "name servers changed"],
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
